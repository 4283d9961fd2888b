#include "document/compile/model.hpp"

#include <stdexcept>

#include "document/source/fields.hpp"

namespace keyrail {

const Span& Model::span() const { return camera() ? camera()->span() : journey().span(); }

const Journey& Model::journey() const {
  return *visit(
      [](const ValueTrack& values) { return &values.track->journey(); },
      [](const RotationTrackPtr& rotation) { return &rotation->journey(); },
      [](const CameraPtr& camera) { return &camera->position().journey(); },
      [](const SurfacePtr&) -> const Journey* { throw std::logic_error("A surface does not move."); });
}

std::optional<std::string> name_of(const Document& document) {
  const Member* name = document.header.find("name");
  if (name == nullptr) return std::nullopt;
  Header alone{{*name}};
  return Fields(alone, "").text("name");
}

}  // namespace keyrail
