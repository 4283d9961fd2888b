// Pose files with a list of images.

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <utility>

#include "camera/aim/frame.hpp"
#include "curve/base/work_watch.hpp"
#include "document/change/build.hpp"
#include "format/common/camera_builder.hpp"
#include "format/poses/pose_reading.hpp"
#include "model/read.hpp"

namespace keyrail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Removes the digits that the text starts with, and returns them without leading zeros.
std::string_view take_number(std::string_view& text) {
  std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  digits.remove_prefix(std::min(digits.size(), digits.find_first_not_of('0')));
  return digits;
}

/// Sorts the images. Returns their rate, unless they are timed by their own times.
std::optional<FrameRate> put_in_order(ImageList& list, const Parameters& parameters) {
  std::vector<ImagePose>& images = list.images;
  const std::optional<FrameRate> given = parameters.frame_rate("fps");
  std::ranges::stable_sort(images, is_naturally_before, &ImagePose::name);
  std::vector<double> times;
  for (const ImagePose& image : images) {
    if (image.time) times.push_back(*image.time);
  }
  sort_unique(times);
  if (!given && times.size() == images.size()) {
    std::ranges::sort(images, {}, &ImagePose::time);
    list.warnings.push_back(
        {"assumed", "The images' times were taken for seconds. To space them evenly, set fps."});
    return std::nullopt;
  }
  if (!given) {
    list.warnings.push_back({"assumed", std::string(times.empty() ? "The file has no times"
                                                                  : "Not every image has a time of its own") +
                                            ", so the images were taken in the order of their names, at 24 "
                                            "per second. For another rate, set fps."});
  }
  return given.value_or(FrameRate{});
}

std::string kept_json(const ImageList& list, const Pinhole* lens) {
  std::string meta;
  JsonWriter json(meta);
  json.begin_object().key("images").begin_object();
  if (lens != nullptr && lens->height > 1)
    json.key("width")
        .number(lens->width)
        .key("height")
        .number(lens->height)
        .key("aspect")
        .number(lens->aspect());
  json.key("names").begin_array();
  for (const ImagePose& image : list.images) json.text(image.name);
  json.end_array().end_object().end_object();
  return meta;
}

/// Which parts of the lens need keys, as they differ between the images.
struct LensChanges {
  bool fov = false;
  bool shift = false;
};

LensChanges set_lens_constants(ImageList& list, const Pinhole& first, Header& header) {
  LensChanges changes;
  bool is_one_shape = true;
  for (const ImagePose& image : list.images) {
    if (!image.lens) continue;
    changes.fov = changes.fov || image.lens->fov() != first.fov();
    changes.shift = changes.shift || image.lens->shift() != first.shift();
    is_one_shape = is_one_shape && is_same_aspect(image.lens->aspect(), first.aspect());
  }
  if (!is_one_shape) list.warnings.push_back(lost_aspects());
  header.set("aspect", json_number(first.aspect()));
  if (!changes.fov) header.set("fov", json_number(first.fov()));
  if (!changes.shift && first.shift() != std::array{0.0, 0.0})
    header.set("shift", '[' + json_number(first.shift()[0]) + ',' + json_number(first.shift()[1]) + ']');
  return changes;
}

}  // namespace

bool is_naturally_before(std::string_view a, std::string_view b) {
  WorkWatch::step();
  while (!a.empty() && !b.empty()) {
    if (is_digit(a.front()) && is_digit(b.front())) {
      const std::string_view left = take_number(a);
      const std::string_view right = take_number(b);
      if (left != right) return std::pair(left.size(), left) < std::pair(right.size(), right);
    } else if (a.front() != b.front()) {
      return a.substr(0, 1) < b.substr(0, 1);
    } else {
      a.remove_prefix(1);
      b.remove_prefix(1);
    }
  }
  return a.size() < b.size();
}

Warning lost_distortion(std::string_view model) {
  return {"dropped", "The distortion of the " + in_quotes(model) +
                         " lens was left out. The camera matches the undistorted images."};
}

Warning lost_aspects() {
  return {"dropped",
          "The pictures differ in shape. The camera has the aspect of the first, and the vertical field of "
          "view of each."};
}

bool is_same_aspect(double a, double b) {
  constexpr double kMostDifference = 1e-3;
  return std::abs(a - b) <= kMostDifference * b;
}

Vec3 read_matrix(const JsonNode& matrix, Quat& rotation) {
  constexpr std::size_t kAxesOnly = 9;
  const bool is_nested = matrix.at(0).is_array();
  const bool is_axes_only = is_nested ? matrix.at(0).size() == 3 : matrix.size() == kAxesOnly;
  const std::size_t width = is_axes_only ? 3 : 4;
  std::vector<double> cells;
  if (!is_nested) cells = matrix.numbers(std::clamp(matrix.size(), 3 * width, width * width));
  for (std::size_t row = 0; is_nested && row < 3; ++row)
    std::ranges::copy(matrix.at(row).numbers(width), std::back_inserter(cells));
  const auto column = [&](std::size_t i) { return Vec3(cells[i], cells[width + i], cells[2 * width + i]); };
  const std::optional<Quat> nearest = nearest_orientation(column(0), column(1), column(2));
  if (!nearest || !(glm::dot(glm::cross(column(0), column(1)), column(2)) > 0))
    matrix.refuse("is mirrored or flat, so it is no camera's");
  rotation = *nearest;
  return width == 4 ? column(3) : Vec3(0);
}

ParameterList image_list_parameters() {
  return ParameterList{kFpsParameter, kSpaceParameter, table::kInvertParameter} + reduce_parameters();
}

Imported import_images(ImageList list, const ImportOptions& options) {
  if (list.images.empty())
    throw Problem(422, "nothing_to_import", "The file lists no images, so it has no poses.");
  const Parameters& given = options.parameters;
  const std::optional<FrameRate> rate = put_in_order(list, given);
  BakedCamera camera(pose_space(given, list.space, list.warnings), rate, options.limits);
  const auto with_lens =
      std::ranges::find_if(list.images, [](const ImagePose& image) { return image.lens.has_value(); });
  const Pinhole* lens = with_lens == list.images.end() ? nullptr : &*with_lens->lens;
  const LensChanges changes =
      lens != nullptr ? set_lens_constants(list, *lens, camera.header()) : LensChanges{};
  camera.header().set("meta", kept_json(list, lens));

  const bool inverts = given.flag("invert").value_or(list.is_world_to_camera);
  for (std::size_t i = 0; i < list.images.size(); ++i) {
    const ImagePose& image = list.images[i];
    const Quat rotation = inverts ? conjugated(image.rotation) : image.rotation;
    Key& key = camera.add(rate ? static_cast<double>(i) : *image.time,
                          inverts ? rotation * -image.position : image.position, rotation);
    if (image.lens && changes.fov) key.set_number(KeyField::fov, image.lens->fov());
    if (image.lens && changes.shift) key.set_array(KeyField::shift, image.lens->shift());
  }
  return single_document(check_document(std::move(camera).finish(), {}, options.limits),
                         std::move(list.warnings), options);
}

}  // namespace keyrail
