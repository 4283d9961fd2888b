#include "document/load.hpp"

#include <utility>

#include "document/compile/check.hpp"
#include "document/json/text.hpp"

namespace keyrail {
namespace {

Model load(Collection collection, std::string json) {
  Parsed parsed = parse_document(collection, {decode_text(std::move(json)), Limits::none()});
  return check_with(compile_motion, std::move(parsed.document), parsed.locate).model;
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

}  // namespace keyrail
