#include "format/transforms/transforms.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "format/common/lens_parameters.hpp"
#include "format/poses/pose_reading.hpp"
#include "format/poses/pose_writing.hpp"

namespace keyrail {
namespace {

bool recognises(Upload& file) {
  return !file.is_json_array() && file.has_json_member("frames") &&
         first_element_has(file.json_members().find("frames")->json, "transform_matrix");
}

/// Each part of a lens is on its frame, or else at the top of the file.
class LensReader {
 public:
  LensReader(JsonNode root, const Parameters& parameters)
      : root_(std::move(root)), aspect_(parameters.positive("aspect")) {}

  std::optional<Pinhole> read(const JsonNode& frame) {
    const auto number = [&](std::string_view name) -> std::optional<double> {
      const JsonNode value = frame[name].exists() ? frame[name] : root_[name];
      return value.exists() ? std::optional(value.number()) : std::nullopt;
    };
    const auto is_set = [&](std::string_view name) { return number(name).value_or(0) != 0; };
    is_distorted_ =
        is_distorted_ || std::ranges::any_of(std::array{"k1", "k2", "k3", "k4", "p1", "p2"}, is_set);
    const Edge across = edge_of(number("w"), number("fl_x"), number("cx"), number("camera_angle_x"));
    const Edge down = edge_of(number("h"), number("fl_y"), number("cy"), number("camera_angle_y"));
    lacks_lens_ = lacks_lens_ || (!across.extent && !down.extent);
    if (!across.extent && !down.extent) return std::nullopt;
    const Pinhole lens = joined(across, down);
    if (!lens.is_valid()) frame.refuse("has a size, a focal length or an angle that is out of range");
    return lens;
  }

  void add_warnings(std::vector<Warning>& warnings) const {
    const std::string_view model = root_["camera_model"].text_or("OPENCV");
    const bool is_plain = model == "OPENCV" || model == "PINHOLE" || model == "SIMPLE_PINHOLE" ||
                          model == "SIMPLE_RADIAL" || model == "RADIAL";
    if (is_distorted_ || !is_plain || root_["is_fisheye"].is_true())
      warnings.push_back(lost_distortion(model));
    if (lacks_lens_)
      warnings.push_back({"assumed",
                          "A frame has neither camera_angle_x, nor fl_x with w. With no lens at all, the "
                          "camera has the default one."});
    if (lacks_shape_ && !aspect_)
      warnings.push_back({"assumed",
                          "The file does not give the picture's shape, so it was taken to be square. For "
                          "another, set aspect."});
  }

 private:
  /// What is known of the picture's width, or of its height.
  struct Edge {
    std::optional<double> pixels;
    std::optional<double> extent;  ///< Its length over the focal length.
    double centre = 0.5;           ///< As a share of it.
  };

  static Edge edge_of(std::optional<double> pixels, std::optional<double> focal, std::optional<double> centre,
                      std::optional<double> radians) {
    if (!pixels && centre && focal) pixels = 2 * *centre;
    Edge side{pixels};
    if (pixels && centre) side.centre = *centre / *pixels;
    if (pixels && focal) {
      side.extent = *pixels / *focal;
    } else if (radians) {
      side.extent = *radians < std::numbers::pi ? 2 * std::tan(*radians / 2) : -1;
    }
    return side;
  }

  Pinhole joined(const Edge& across, const Edge& down) {
    const bool has_size = across.pixels && down.pixels;
    lacks_shape_ = lacks_shape_ || (!has_size && !(across.extent && down.extent));
    const double width = has_size ? *across.pixels : aspect_.value_or(1);
    const double height = has_size ? *down.pixels : 1;
    const double fx = across.extent ? width / *across.extent : height / *down.extent;
    const double fy = down.extent ? height / *down.extent : fx;
    return {width, height, fx, fy, across.centre * width, down.centre * height};
  }

  JsonNode root_;
  std::optional<double> aspect_;
  bool is_distorted_ = false;
  bool lacks_lens_ = false;
  bool lacks_shape_ = false;
};

Imported read_transforms(Upload& file, const ImportOptions& options) {
  const JsonFile json(file.json_members(),
                      {"frames", "w", "h", "fl_x", "fl_y", "cx", "cy", "camera_angle_x", "camera_angle_y",
                       "camera_model", "is_fisheye", "k1", "k2", "k3", "k4", "p1", "p2"},
                      options.limits);
  const JsonNode frames = json.root()["frames"];
  check_key_count(frames.size(), options.limits);
  LensReader lenses(json.root(), options.parameters);
  ImageList list{Space::blender};
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const JsonNode frame = frames.at(i);
    ImagePose& image = list.images.emplace_back(
        ImagePose{.name = std::string(frame["file_path"].text_or("")), .lens = lenses.read(frame)});
    image.position = read_matrix(frame["transform_matrix"], image.rotation);
    if (frame["time"].is_number()) image.time = frame["time"].number();
  }
  lenses.add_warnings(list.warnings);
  return import_images(std::move(list), options);
}

/// nerfstudio reads the pixels, and the first NeRF loaders only the angle.
void write_lens(JsonWriter& json, const Pinhole& lens) {
  json.key("fl_x").number(lens.fx).key("fl_y").number(lens.fy).key("cx").number(lens.cx).key("cy").number(
      lens.cy);
  json.key("camera_angle_x").number(2 * std::atan(lens.width / lens.fx / 2));
  json.key("camera_angle_y").number(lens.fov() * kRadiansPerDegree);
}

ExportedFile write_transforms(const ExportJob& job) {
  ExportedFile file;
  const ImageFrames frames(job, Space::blender, file.warnings);
  // nerfstudio lets a lens at the top override those of the frames, so there is one or the other.
  const bool has_one_lens = frames.has_one_lens();
  std::string opening;
  JsonWriter top(opening);
  top.begin_object()
      .key("camera_model")
      .text("OPENCV")
      .key("w")
      .number(frames.lens(0).width)
      .key("h")
      .number(frames.lens(0).height);
  if (has_one_lens) write_lens(top, frames.lens(0));
  top.key("frames").begin_array();
  const auto write_frame = [frames, has_one_lens](JsonWriter& json, std::size_t i) {
    const auto rows = matrix_rows(frames.pose(i));
    json.begin_object().key("file_path").text(frames.name(i, "images/"));
    if (!has_one_lens) write_lens(json, frames.lens(i));
    json.key("transform_matrix").begin_array();
    for (std::size_t row = 0; row < 3; ++row) json.numbers(std::span(rows).subspan(4 * row, 4));
    json.raw("[0,0,0,1]").end_array().end_object();
  };
  file.pieces = section_pieces({json_section(std::move(opening), frames.size(), write_frame), {"]}\n"}});
  return file;
}

}  // namespace

FileFormat transforms_format() {
  return {{"transforms", "NeRF's transforms.json", ".transforms.json", "application/json"},
          FormatReader{Clue::signature, recognises, read_transforms,
                       image_list_parameters() + ParameterList{kAspectParameter}},
          FormatWriter{{Collection::cameras},
                       write_transforms,
                       pose_frame_parameters() + size_parameters(),
                       StartTime::zero,
                       {.field_of_view = true, .shift = true}}};
}

}  // namespace keyrail
