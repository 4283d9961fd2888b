// The names that Blender, Unity, Unreal, Godot, Maya, glTF, USD and three.js use for our fields and choices.

#include "document/json/hints.hpp"

#include <algorithm>

namespace keyrail {
namespace {

struct OtherName {
  std::string_view theirs;  ///< Separated by spaces. Case, '-' and '_' are ignored.
  std::string_view ours;    ///< The row applies only where this name is accepted.
  std::string_view difference;
};

/// Where a name is in several rows, the first that applies wins.
constexpr auto kOtherNames = std::to_array<OtherName>({
    // The lens.
    {"hfov xfov fov_x fov_h horizontal_field_of_view", "horizontal_fov",
     "It is in degrees; 'fov' is vertical."},
    {"angle_x camera_angle_x", "horizontal_fov", "It is in degrees, not radians."},
    {"vfov fov_y fov_v vertical_fov vertical_field_of_view", "fov", "It is vertical degrees."},
    {"yfov angle_y camera_angle_y", "fov", "It is in degrees, not radians."},
    {"field_of_view fov_angle angle_of_view", "fov",
     "It is vertical degrees, as in Unity. Unreal's and Maya's are horizontal: give those as "
     "'horizontal_fov'."},
    {"angle", "fov",
     "It is vertical degrees. Blender's angle is radians along the fitted side: give its lens as "
     "'focal_length', with \"sensor_fit\": \"auto\"."},
    {"lens", "focal_length",
     "It is in millimetres. For Blender's picture, add \"sensor_fit\": \"auto\" and its 'sensor_width'."},
    {"focal current_focal_length frustum_focal_length", "focal_length",
     "It is in millimetres, measured against 'sensor_height' (24) unless you give 'sensor_width'."},
    {"fx fy fl_x fl_y", "focal_length",
     "It is in millimetres, not pixels. fy as 'focal_length', with the image's height as 'sensor_height', "
     "gives the same picture."},
    {"zoom", "focal_length", "It is in millimetres, not a factor."},
    {"film_gauge", "sensor_width", "Add \"sensor_fit\": \"auto\" for three.js's picture."},
    {"horizontal_film_aperture film_width", "sensor_width",
     "It is in millimetres. Maya's and FBX's are inches: multiply by 25.4."},
    {"vertical_film_aperture film_height", "sensor_height",
     "It is in millimetres. Maya's and FBX's are inches: multiply by 25.4."},
    {"horizontal_aperture", "sensor_width", "It is in millimetres, like 'focal_length'."},
    {"vertical_aperture", "sensor_height", "It is in millimetres, like 'focal_length'."},
    {"sensor_size filmback sensor", "sensor_width",
     "It is one number, in millimetres, as is 'sensor_height'."},
    {"gate_fit film_fit keep_aspect", "sensor_fit", "It is 'vertical', 'horizontal' or 'auto'."},
    {"shift_x shift_y", "shift",
     "It is [x, y], in widths and heights of the picture. Blender measures both along the fitted side, so "
     "for "
     "a wide picture multiply its shift_y by the aspect."},
    {"lens_shift", "shift", "It is [x, y], in widths and heights of the picture."},
    {"film_offset horizontal_film_offset vertical_film_offset frustum_offset horizontal_aperture_offset "
     "vertical_aperture_offset",
     "shift",
     "It is [x, y], in widths and heights of the picture: divide each offset by the picture's size."},
    {"orthographic_size ymag", "ortho_height", "It is the whole height: twice Unity's size or glTF's ymag."},
    {"xmag", "ortho_height", "It is the whole height: twice xmag, divided by the aspect."},
    {"ortho_scale", "ortho_height",
     "Blender's scale is along the fitted side, so for a wide picture divide it by the aspect."},
    {"ortho_width orthographic_width", "ortho_height", "Divide the width by the aspect."},
    {"orthographic ortho projection size", "ortho_height",
     "Giving the height of its picture makes a camera orthographic."},
    {"aperture current_aperture aperture_fstop f_number", "f_stop", "It is the f-number, such as 2.8."},
    {"focus focus_dist focal_distance manual_focus_distance dof_distance", "focus_distance",
     "It is in the units of the camera's space."},
    {"znear clip_start near_clip near_clip_plane near_plane", "near", ""},
    {"zfar clip_end far_clip far_clip_plane far_plane", "far", ""},
    {"clipping_range", "near", "It is one number, as is 'far'."},
    {"aspect_ratio", "aspect", "It is the picture's width over its height."},

    // The pose.
    {"location translation translate pos origin eye local_position", "position", ""},
    {"x y z tx ty tz translate_x translate_y translate_z", "position", "It is [x, y, z]."},
    {"look_at look_target aim interest point_of_interest center centre", "target",
     "It is the point to look at."},
    {"forward direction dir", "target", "It is a point to look at: add the direction to the position."},
    {"quaternion quat orientation local_rotation", "rotation", "It is a quaternion [x, y, z, w]."},
    {"rotation_quaternion", "rotation", "It is [x, y, z, w]. Blender puts w first."},
    {"rotation_euler", "euler", "It is degrees about X, Y and Z. Blender's are radians."},
    {"euler_angles local_euler_angles", "euler",
     "It is degrees about X, Y and Z. For Unity's order, give a camera \"space\": \"unity\"."},
    {"rotation_degrees", "euler", "For Godot's order, add \"euler_order\": \"intrinsic-yxz\"."},
    {"rotate rot rx ry rz rotate_x rotate_y rotate_z", "euler", "It is [x, y, z], in degrees."},
    {"rotator yaw pitch pan tilt heading", "euler",
     "It is degrees about X, Y and Z. With \"space\": \"unreal\", those are roll, pitch and yaw."},
    {"bank dutch twist", "roll", "It is degrees, counter-clockwise as seen from behind the camera."},
    {"rotation_mode rotate_order", "euler_order",
     "Blender's and Maya's orders keep their names, such as 'xyz'."},
    {"rotation_order order", "euler_order",
     "three.js and Godot turn about the moving axes, so their XYZ is 'intrinsic-xyz'."},
    {"matrix_world transform transform_matrix camera_to_world c2w local_to_world_matrix", "matrix",
     "It is camera to world: 16 numbers column by column, or 3 or 4 rows of 4."},
    {"matrix matrix_world transform", "keys", "A 'matrix' goes on a camera's key."},
    {"up_vector world_up up_axis", "up", "It is a direction [x, y, z]."},
    {"coordinate_system coordinates convention axes", "space", ""},

    // Keys.
    {"keyframes keyframe_points frames points m_curve", "keys", ""},
    {"times values input output", "keys", "It is a list of objects, such as {\"time\": 0, \"value\": 1}."},
    {"t seconds timestamp in_val", "time", "It is in seconds."},
    {"co", "frame", "Blender's co is [frame, value]: give 'frame' and 'value', and the document's 'fps'."},
    {"quaternion quat rotation orientation", "value",
     "With \"kind\": \"rotation\" on the track, it is a quaternion [x, y, z, w]."},
    {"v val out_val position location translation scale x y z", "value", "It is a number or an array."},
    {"in_tangent in_slope arrive_tangent", "in", "It is in value units per second."},
    {"out_tangent out_slope leave_tangent", "out", "It is in value units per second."},
    {"left_tangent", "in", "It is in value units per second."},
    {"right_tangent", "out", "It is in value units per second."},
    {"handle_left", "in_handle",
     "It is an offset from the key's value. Its reach in time is 'in_weight', as a share of the segment."},
    {"handle_right", "out_handle",
     "It is an offset from the key's value. Its reach in time is 'out_weight', as a share of the segment."},
    {"arrive_tangent_weight", "in_weight", "It is a share of the segment's time, not a length."},
    {"leave_tangent_weight", "out_weight", "It is a share of the segment's time, not a length."},
    {"interp interp_mode interpolation_type curve_type tangent_mode", "interpolation", ""},
    {"easing transition timing_function", "ease",
     "It is a name such as 'in-out-cubic', or a CSS easing function."},
    {"frame_rate sample_rate frames_per_second", "fps", ""},
    {"pre_wrap_mode pre_infinity pre_infinity_extrap", "before", ""},
    {"post_wrap_mode post_infinity post_infinity_extrap wrap_mode extrapolation loop_mode", "after", ""},
    {"loop cyclic use_cyclic_u", "closed",
     "It joins the last key smoothly to the first. To repeat the keys as they are, use \"after\": \"loop\"."},
    {"user_data extras metadata", "meta", "It is any JSON object."},

    // Choices.
    {"constant stepped discrete hold interpolate_discrete", "step",
     "It holds each value until the next key."},
    {"lerp slerp interpolate_linear", "linear", ""},
    {"cubicspline", "hermite", "Its tangents are 'in' and 'out', in value units per second."},
    {"cubic spline auto smooth interpolate_smooth uniform", "catmull-rom",
     "It computes its own tangents. To give yours, use 'hermite'."},
    {"auto_clamped clamped_auto clamped plateau pchip", "monotone",
     "It never overshoots, though its tangents are not quite those of other tools."},
    {"constant clamp clamp_forever once none", "hold", ""},
    {"cycle repeat loop_repeat", "loop", ""},
    {"cycle_with_offset cycle_relative repeat_offset", "loop-offset", ""},
    {"oscillate mirror loop_ping_pong", "ping-pong", ""},
    {"opengl threejs webgl", "gltf", "It is right-handed, with Y up, in metres."},
    {"nerfstudio nerf", "blender", "It is right-handed, with Z up, in metres."},
    {"ue ue4 ue5", "unreal", ""},
});

bool lists(std::string_view names, std::string_view name) {
  while (!names.empty()) {
    const std::string_view first = names.substr(0, names.find(' '));
    if (same_name(first, name)) return true;
    names.remove_prefix(std::min(names.size(), first.size() + 1));
  }
  return false;
}

}  // namespace

std::string hint(std::string_view name, std::span<const std::string_view> known) {
  constexpr std::size_t kLongestName = 64;
  const bool is_only_misspelt =
      name.size() > kLongestName ||
      std::ranges::any_of(known, [&](std::string_view ours) { return same_name(ours, name); });
  if (is_only_misspelt) return suggestion(name, known);
  for (const OtherName& row : kOtherNames) {
    if (std::ranges::find(known, row.ours) == known.end() || !lists(row.theirs, name)) continue;
    std::string text = "Did you mean " + in_quotes(row.ours) + "?";
    if (!row.difference.empty()) text.append(" ").append(row.difference);
    return text;
  }
  return suggestion(name, known);
}

}  // namespace keyrail
