#include <algorithm>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>
#include <utility>

#include "format/common/frames.hpp"
#include "format/nerfstudio/nerfstudio.hpp"

namespace keyrail {
namespace {

/// What an import kept in `meta`. Users may edit that, so anything of the wrong type is ignored.
struct Kept {
  std::optional<PictureSize> size;
  std::string camera_type = "perspective";
  std::optional<std::string> crop;
  std::vector<double> scene_times;
  double fps = 0;  ///< Scene time i belongs to the camera's time i / fps.

  explicit Kept(const Document& document) {
    nlohmann::json kept = nlohmann::json::parse(kept_in_meta(document, "nerfstudio").value_or("{}"));
    if (!kept.is_object()) return;
    const auto positive = [&](const char* name) {
      return kept[name].is_number() ? std::max(0.0, kept[name].get<double>()) : 0;
    };
    if (positive("render_width") >= 1 && positive("render_height") >= 1)
      size = {positive("render_width"), positive("render_height")};
    if (kept["camera_type"].is_string()) camera_type = kept["camera_type"];
    if (kept["crop"].is_object()) crop = kept["crop"].dump();
    fps = positive("fps");
    const nlohmann::json& times = kept["render_times"];
    if (fps > 0 && times.is_array() &&
        std::ranges::all_of(times, [](const auto& time) { return time.is_number(); }))
      times.get_to(scene_times);
  }

  [[nodiscard]] double scene_time(double time) const {
    const double place = std::clamp(time * fps, 0.0, static_cast<double>(scene_times.size() - 1));
    const auto before = static_cast<std::size_t>(place);
    return std::lerp(scene_times[before], scene_times[std::min(before + 1, scene_times.size() - 1)],
                     place - std::floor(place));
  }
};

/// Writes the members that a frame and a keyframe share.
struct ViewWriter {
  CameraPtr camera;
  Excerpt excerpt;
  std::shared_ptr<const Kept> kept;
  double aspect = 1;

  void write(JsonWriter& json, std::string_view matrix_name, double time) const {
    const Matrix columns = excerpt.pose(*camera, time, Space::blender).matrix();
    Matrix rows;
    for (std::size_t cell = 0; cell < rows.size(); ++cell) rows[cell] = columns[cell % 4 * 4 + cell / 4];
    json.key(matrix_name).numbers(rows).key("fov").number(camera->fov(time)).key("aspect").number(aspect);
    if (!kept->scene_times.empty()) json.key("render_time").number(kept->scene_time(time));
  }
};

/// nerfstudio renders the frames, but its viewer loads only keyframes, and runs its own spline through them.
/// These are evenly spaced, and few enough to edit.
void write_keyframes(JsonWriter& json, const ViewWriter& view, std::size_t frames) {
  constexpr double kPerSecond = 4;
  constexpr double kMostGaps = 200;
  const Span& span = view.excerpt.span;
  const double gaps =
      std::min({std::ceil(span.duration() * kPerSecond), kMostGaps, static_cast<double>(frames - 1)});
  json.key("default_fov").number(view.camera->fov(span.start));
  json.key("default_transition_sec").number(gaps > 0 ? span.duration() / gaps : 1);
  json.key("keyframes").begin_array();
  const Grid times = Grid::counted(span.start, span.end, static_cast<std::size_t>(gaps) + 1);
  for (std::size_t i = 0; i < times.size(); ++i) {
    view.write(json.begin_object(), "matrix", times[i]);
    if (!view.kept->scene_times.empty()) json.key("override_time_enabled").flag(true);
    json.key("override_transition_enabled").flag(false).key("override_transition_sec").null().end_object();
  }
  json.end_array();
}

}  // namespace

ExportedFile write_nerfstudio(const ExportJob& job) {
  constexpr std::size_t kNumbersPerFrame = 19;
  const ExportFrames frames(job, own_rate(job), kNumbersPerFrame);
  const auto kept = std::make_shared<const Kept>(job.document);
  ExportedFile file;
  const PictureSize size = picture_size(job, file.warnings, kept->size);
  const ViewWriter view{job.model.camera(), job.excerpt, kept, size.width / size.height};
  const Span& whole = job.excerpt.whole;
  if (!kept->scene_times.empty() &&
      (whole.start != 0 ||
       std::round(whole.end * kept->fps) != static_cast<double>(kept->scene_times.size() - 1))) {
    file.warnings.push_back({"assumed",
                             "The camera's times have changed since it was imported, and the scene times "
                             "(render_time) have stayed where they were. They are in meta.nerfstudio."});
  }

  std::string opening;
  JsonWriter json(opening);
  json.begin_object().key("camera_type").text(kept->camera_type);
  json.key("render_height").number(size.height).key("render_width").number(size.width);
  json.key("fps").number(frames.rate().fps());
  json.key("seconds").number(frames.rate().time_of(static_cast<double>(frames.size())));
  json.key("is_cycle").flag(false).key("smoothness_value").number(0);
  if (kept->crop) json.key("crop").raw(*kept->crop);
  write_keyframes(json, view, frames.size());
  json.key("camera_path").begin_array();
  const auto write_frame = [frames, view](std::string& out, std::size_t i) {
    out += i == 0 ? "\n" : ",\n";
    JsonWriter frame(out);
    view.write(frame.begin_object(), "camera_to_world", frames.time(i));
    frame.end_object();
  };
  file.pieces = section_pieces({{std::move(opening), frames.size(), write_frame}, {"\n]}\n"}});
  return file;
}

}  // namespace keyrail
