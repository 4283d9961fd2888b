#include "format/3dgs/3dgs.hpp"

#include <utility>

#include "format/poses/pose_reading.hpp"
#include "format/poses/pose_writing.hpp"

namespace keyrail {
namespace {

bool recognises(Upload& file) {
  return file.is_json_array() && file.has_json_member("rotation") &&
         (file.has_json_member("fy") || file.has_json_member("img_name"));
}

std::optional<Pinhole> read_lens(const JsonNode& image) {
  if (!image["fy"].exists() || !image["height"].exists()) return std::nullopt;
  Pinhole lens{
      .width = image["width"].number(), .height = image["height"].number(), .fy = image["fy"].number()};
  lens.fx = image["fx"].number_or(lens.fy);
  lens.cx = image["cx"].number_or(lens.width / 2);
  lens.cy = image["cy"].number_or(lens.height / 2);
  if (!lens.is_valid()) image.refuse("has a size or a focal length that is not positive");
  return lens;
}

Imported read_cameras(Upload& file, const ImportOptions& options) {
  const JsonFile json(file.content(), options.limits);
  const JsonNode root = json.root();
  check_key_count(root.size(), options.limits);
  ImageList list;
  for (std::size_t i = 0; i < root.size(); ++i) {
    const JsonNode entry = root.at(i);
    ImagePose& image = list.images.emplace_back(ImagePose{.name = std::string(entry["img_name"].text_or("")),
                                                          .position = to_vec3(entry["position"].numbers(3)),
                                                          .lens = read_lens(entry)});
    read_matrix(entry["rotation"], image.rotation);
  }
  if (!list.images.empty() && !list.images.front().lens)
    list.warnings.push_back(
        {"assumed",
         "The first image has no fy or no height. With no lens at all, the camera has the default one.",
         "/0"});
  return import_images(std::move(list), options);
}

ExportedFile write_cameras(const ExportJob& job) {
  ExportedFile file;
  const ImageFrames frames(job, Space::opencv_y_down, file.warnings);
  const auto write_image = [frames](JsonWriter& json, std::size_t i) {
    const Pose pose = frames.pose(i);
    const Pinhole lens = frames.lens(i);
    const auto rows = matrix_rows(pose);
    json.begin_object().key("id").number(i).key("img_name").text(frames.name(i));
    json.key("width").number(lens.width).key("height").number(lens.height);
    json.key("position").numbers(to_vector(pose.position)).key("rotation").begin_array();
    for (std::size_t row = 0; row < 3; ++row) json.numbers(std::span(rows).subspan(4 * row, 3));
    json.end_array().key("fy").number(lens.fy).key("fx").number(lens.fx).end_object();
  };
  file.pieces = section_pieces({json_section("[", frames.size(), write_image), {"]\n"}});
  return file;
}

}  // namespace

FileFormat splat_cameras_format() {
  return {{"3dgs", "Gaussian splatting's cameras.json", ".3dgs.json", "application/json"},
          FormatReader{Clue::signature, recognises, read_cameras, image_list_parameters()},
          FormatWriter{{Collection::cameras},
                       write_cameras,
                       pose_frame_parameters() + size_parameters(),
                       StartTime::zero,
                       {.field_of_view = true}}};
}

}  // namespace keyrail
