#include "edit/base/new_camera.hpp"

#include <utility>

namespace keyrail {

NewCamera new_camera(Step& step, const Vec3& target) {
  const Space old_space = step.input != nullptr ? step.model().camera()->space() : Space::gltf;
  NewCamera camera{{Collection::cameras}, step.fields.choice("space", kSpaces).value_or(old_space)};
  Header& header = camera.document.header;
  if (step.input != nullptr) {
    const auto keep = [&](std::string_view name) {
      if (const Member* member = step.document().header.find(name)) header.members.push_back(*member);
    };
    for (const std::string_view name : {"name", "meta", "fps", "aspect"}) keep(name);
    camera.document.keys.rate = step.document().keys.rate;
    if (units_per_metre(camera.space) == units_per_metre(old_space)) {
      keep("near");
      keep("far");
    }
  }
  if (camera.space != Space::gltf) header.set("space", json_string(kSpaces.name_of(camera.space)));
  std::string json;
  JsonWriter(json).numbers(to_vector(target));
  header.set("target", std::move(json));
  return camera;
}

}  // namespace keyrail
