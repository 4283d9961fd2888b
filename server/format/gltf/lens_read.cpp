// A glTF camera's lens: perspective or orthographic, and perhaps animated through KHR_animation_pointer.

#include <algorithm>
#include <cmath>

#include "curve/fit/plain_keys.hpp"
#include "document/change/build.hpp"
#include "format/gltf/channels.hpp"

namespace keyrail::gltf {
namespace {

bool is_orthographic(const JsonNode& lens) {
  return !lens["perspective"].exists() ||
         (lens["type"].is_text() && lens["type"].text() == "orthographic" && lens["orthographic"].exists());
}

void read_perspective(const JsonNode& view, Header& camera) {
  const double fov = view["yfov"].number() / kRadiansPerDegree;
  if (fov <= 0 || fov >= 180) view["yfov"].refuse("must be radians between 0 and pi");
  camera.set("fov", json_number(fov));
  if (const double aspect = view["aspectRatio"].number_or(0); aspect > 0)
    camera.set("aspect", json_number(aspect));
}

void read_orthographic(const JsonNode& view, Header& camera, std::vector<Warning>& warnings) {
  const double half_width = view["xmag"].number();
  const double half_height = view["ymag"].number();
  if (half_width == 0 || half_height == 0) view.refuse("has an xmag or a ymag of 0");
  if (half_width < 0 || half_height < 0)
    warnings.push_back(
        {"dropped", "A negative xmag or ymag mirrors the picture. Its sign was left out.", view.pointer()});
  camera.set("ortho_height", json_number(2 * std::abs(half_height)));
  camera.set("aspect", json_number(std::abs(half_width / half_height)));
}

void read_planes(const JsonNode& view, Header& camera, std::vector<Warning>& warnings) {
  constexpr double kLeastNear = 1e-6;
  double near = view["znear"].number_or(0);
  const double far = view["zfar"].number_or(0);
  if (!(near > 0) && !(far > kLeastNear)) return;
  if (!(near > 0)) {
    near = kLeastNear;
    warnings.push_back({"assumed",
                        "The near plane must be in front of the camera, so it was put at 0.000001.",
                        view.pointer()});
  }
  // Without a far plane, glTF sees to infinity.
  const Frustum defaults;
  camera.set("near", json_number(near));
  camera.set("far",
             json_number(far > near ? far : std::max(defaults.far, near * defaults.far / defaults.near)));
}

void warn_of_other_channels(const Scene& scene, std::size_t lens, const Channels& channels,
                            const Channel* zoom) {
  for (auto at = channels.lower_bound({"cameras", lens});
       at != channels.end() && at->first.list == "cameras" && at->first.index == lens; ++at) {
    // The width follows the height, since the aspect is constant.
    if (at->second.get() == zoom || (zoom != nullptr && at->first.property == "orthographic/xmag")) continue;
    scene.warnings.push_back(
        {"dropped",
         "A camera's " + in_quotes(at->first.property) + " is constant, so its animation is only a track.",
         below("/cameras", lens)});
  }
}

}  // namespace

const Channel* zoom_channel(const JsonNode& cameras, std::size_t lens, const Channels& channels) {
  return find(channels, {"cameras", lens,
                         is_orthographic(cameras.at(lens)) ? "orthographic/ymag" : "perspective/yfov"});
}

void read_lens(const Scene& scene, std::size_t lens, const Channels& channels, Document& camera) {
  const JsonNode cameras = scene.root["cameras"];
  const bool is_flat = is_orthographic(cameras.at(lens));
  const JsonNode view = cameras.at(lens)[is_flat ? "orthographic" : "perspective"];
  if (!view.exists()) {
    scene.warnings.push_back(
        {"assumed", "A camera has no lens, so it got the default one.", cameras.at(lens).pointer()});
    return;
  }
  is_flat ? read_orthographic(view, camera.header, scene.warnings) : read_perspective(view, camera.header);
  read_planes(view, camera.header, scene.warnings);
  const Channel* zoom = zoom_channel(cameras, lens, channels);
  warn_of_other_channels(scene, lens, channels, zoom);
  if (zoom == nullptr) return;
  scene.budget.spend(zoom->spec.values.size(), cameras);
  TrackSpec keys = zoom->spec;
  map_rows(keys, [&](const Vector& row) { return is_flat ? row * 2 : row / kRadiansPerDegree; });
  set_channel(camera, is_flat ? KeyField::ortho_height : KeyField::fov, keys);
}

}  // namespace keyrail::gltf
