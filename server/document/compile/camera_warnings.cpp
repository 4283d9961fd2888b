#include "document/compile/camera_warnings.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {
namespace {

/// The channels on the camera's own keys share their settings, so only the first one's warnings are kept.
void merge_warnings(const std::vector<Channel>& channels, const Context& context) {
  const auto is_keyed = [](const Channel& channel) { return channel.source == Channel::Source::keys; };
  bool has_seen_one = false;
  for (const Channel& channel : channels) {
    if (is_keyed(channel) && std::exchange(has_seen_one, true)) continue;
    for (const Warning& warning : channel.warnings) {
      // A setting that is ignored here may work in a channel with more keys.
      const auto uses_it = [&](const Channel& other) {
        return is_keyed(other) && other.draft.spec.keys() > channel.draft.spec.keys() &&
               std::ranges::count(other.warnings, warning.pointer, &Warning::pointer) == 0;
      };
      if (!is_keyed(channel) || std::ranges::none_of(channels, uses_it)) context.warnings.push_back(warning);
    }
  }
}

/// The channel that gives the rotation, if any of it is written as Euler angles. Null if there is none.
const Channel* euler_channel(const WrittenCamera& camera) {
  const auto found =
      std::ranges::find_if(camera.channels, [](const Channel& channel) { return channel.has_euler_angles; });
  return found == camera.channels.end() ? nullptr : &*found;
}

void warn_of_ignored_members(const WrittenCamera& camera, const Context& context) {
  const auto warn_if = [&](bool is_ignored, std::initializer_list<const char*> names, const char* reason) {
    for (const char* name : names) {
      if (is_ignored && camera.fields.has(name)) context.warn_ignored({{}, name}, reason);
    }
  };
  const CameraSpec& spec = camera.spec;
  const bool has_keys = std::ranges::count(camera.channels, Channel::Source::keys, &Channel::source) > 0;
  warn_if(spec.rotation != nullptr, {"horizon", "up", "up_from"}, "The rotation says which way is up.");
  warn_if(spec.position_follows || !spec.position->journey().pacing().moves_keys(), {"retime"},
          "It needs a pacing of 'constant' or an ease.");
  warn_if(spec.space == Space::unity || spec.space == Space::unreal, {"euler_order"},
          "This space has its own order.");
  warn_if(!spec.rotation, {"shortest"}, "It needs keys with Euler angles.");
  warn_if(!spec.roll && euler_channel(camera) == nullptr, {"unwrap"}, "It needs Euler angles or a roll.");
  warn_if(!has_keys, {"interpolation", "ease", "tension", "continuity", "bias"},
          "It is for the camera's own keys. Put it in the channel's track.");
  const auto is_constant = [](const Channel& channel) { return channel.source == Channel::Source::constant; };
  warn_if((spec.position_follows || spec.target_follows) && std::ranges::all_of(camera.channels, is_constant),
          {"before", "after", "closed", "period"}, "Set it on the track that the camera follows.");
  warn_if(spec.focal_length && spec.sensor_fit == SensorFit::vertical && !camera.fields.has("sensor_fit"),
          {"sensor_width"},
          "With both sizes given, the focal length is measured against the height. To use the width, set "
          "sensor_fit to 'horizontal', or to 'auto' as in Blender.");
}

/// three.js and Godot name their orders by the moving axes, and our plain orders are about the fixed ones.
void warn_of_fixed_axes(const WrittenCamera& camera, const Context& context) {
  const bool is_godot = same_name(camera.space, "godot");
  const Channel* angles = euler_channel(camera);
  if (angles == nullptr || (!is_godot && !same_name(camera.space, "three"))) return;
  const std::string order(kEulerOrders.name_of(angles->draft.axes.order));
  if (order.starts_with("intrinsic")) return;
  const bool is_given = camera.fields.has("euler_order");
  const std::string theirs = is_godot && !is_given && order == "xyz" ? "yxz" : order;
  context.warnings.push_back(
      {"assumed",
       "The Euler angles are read about the fixed axes, in the order " + in_quotes(order) + ". " +
           (is_godot ? "Godot" : "three.js") +
           R"( turns about the moving axes: for its angles, set "euler_order": "intrinsic-)" + theirs + "\".",
       context.locate({{}, is_given ? "euler_order" : "space"})});
}

}  // namespace

void warn_about_camera(const WrittenCamera& camera, const Context& context) {
  merge_warnings(camera.channels, context);
  warn_of_ignored_members(camera, context);
  warn_of_fixed_axes(camera, context);
}

}  // namespace keyrail
