// The formats that hold a camera's pose on every frame: .chan and nerfstudio's camera_path.json.

#include <algorithm>
#include <cmath>

#include "curve/base/number_text.hpp"
#include "format/export_parts.hpp"

namespace keyrail {
namespace {

std::vector<Warning> losses(const Camera& camera) {
  std::vector<Warning> warnings;
  warn_of_lost_focus(camera, warnings);
  warn_of_lost_ends(camera.span(), warnings);
  return warnings;
}

std::string nerfstudio_opening(double aspect, const Frames& frames, FrameRate rate) {
  constexpr double kHeight = 1080;
  std::string text;
  JsonWriter json(text);
  json.begin_object().key("camera_type").text("perspective");
  // Video encoders need an even width.
  json.key("render_height")
      .number(kHeight)
      .key("render_width")
      .number(2 * std::max(1.0, std::round(kHeight * aspect / 2)));
  json.key("fps").number(rate.fps()).key("seconds").number(rate.time_of(static_cast<double>(frames.size())));
  json.key("is_cycle").flag(false).key("smoothness_value").number(0).key("keyframes").raw("[]");
  json.key("camera_path").begin_array();
  return text;
}

}  // namespace

ExportedFile export_chan(const CameraPtr& camera, const ExportOptions& options) {
  constexpr std::size_t kWidth = 8;
  const Frames frames(camera->span(), options.rate.value_or(FrameRate{}), kWidth, options.limits);
  const Space space = options.space.value_or(Space::gltf);
  const EulerAxes axes = euler_axes(space, options.euler_order.value_or(EulerOrder::zxy));
  auto write_row = [=, angles = Vec3(0)](std::string& out, std::size_t i) mutable {
    const double time = frames.time(i);
    const Pose pose = camera->pose(time, space);
    angles = i == 0 ? axes.angles(pose.rotation) : axes.angles_near(pose.rotation, angles);
    const Vec3& at = pose.position;
    out.append(std::to_string(std::llround(frames.number(i)))) += '\t';
    append_numbers(out, std::array{at.x, at.y, at.z, angles.x, angles.y, angles.z, camera->fov(time)}, "\t");
    out += '\n';
  };
  return {section_pieces({{"", frames.size(), write_row}}), std::nullopt, losses(*camera)};
}

ExportedFile export_nerfstudio(const CameraPtr& camera, const ExportOptions& options) {
  constexpr std::size_t kWidth = 18;
  const Span span = camera->span();
  const FrameRate rate = options.rate.value_or(FrameRate{});
  const Frames frames({0, span.duration()}, rate, kWidth, options.limits);
  const auto write_row = [=](std::string& out, std::size_t i) {
    const double time = i + 1 == frames.size() ? span.end : span.start + frames.time(i);
    const Matrix columns = camera->pose(time, Space::blender).matrix();
    Matrix rows;
    for (std::size_t cell = 0; cell < rows.size(); ++cell) rows[cell] = columns[cell % 4 * 4 + cell / 4];
    out += i == 0 ? "\n" : ",\n";
    JsonWriter json(out);
    json.begin_object().key("camera_to_world").numbers(rows);
    json.key("fov").number(camera->fov(time)).key("aspect").number(camera->spec().aspect).end_object();
  };
  std::vector<Warning> warnings = losses(*camera);
  if (span.start != 0)
    warnings.push_back(
        {"shifted", "A camera path starts at 0, so that stands for time " + number_text(span.start) + "."});
  return {section_pieces({{nerfstudio_opening(camera->spec().aspect, frames, rate), frames.size(), write_row},
                          {"\n]}\n"}}),
          std::nullopt, std::move(warnings)};
}

}  // namespace keyrail
