#include "document/load.hpp"

#include <utility>

#include "document/compile/check.hpp"
#include "document/compile/text_resolver.hpp"

namespace keyrail {
namespace {

Model load(Collection collection, std::string json, const Resolver& resolve = {}) {
  return read_motion(collection, std::move(json), Limits::none(), resolve).model;
}

}  // namespace

TrackPtr load_track(std::string json) {
  const Model model = load(Collection::tracks, std::move(json));
  if (!model.track())
    throw Problem::in_body("wrong_type", "/kind", "This is a rotation. Use load_rotation().");
  return model.track();
}

RotationTrackPtr load_rotation(std::string json) {
  const Model model = load(Collection::tracks, std::move(json));
  if (!model.rotation())
    throw Problem::in_body("wrong_type", "", "This is not a rotation. Use load_track().");
  return model.rotation();
}

CameraPtr load_camera(std::string json) { return load(Collection::cameras, std::move(json)).camera(); }

CameraPtr load_linked_camera(std::string json, const DocumentSource& source) {
  const auto text_of = [&](const Reference& reference) {
    return source(info(reference.address.collection).plural, reference.address.id);
  };
  return load(Collection::cameras, std::move(json), text_resolver(text_of, Limits::none())).camera();
}

}  // namespace keyrail
