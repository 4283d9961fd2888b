#include "format/colmap/model_files.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "format/colmap/model_input.hpp"

namespace keyrail::colmap {
namespace {

/// Its parameters are one or two focal lengths, cx and cy, and then those of its distortion.
struct LensModel {
  std::string_view name;
  std::size_t parameters;
  std::size_t focal_lengths;
};

/// By the number that a binary file gives.
constexpr auto kModels = std::to_array<LensModel>({{"SIMPLE_PINHOLE", 3, 1},
                                                   {"PINHOLE", 4, 2},
                                                   {"SIMPLE_RADIAL", 4, 1},
                                                   {"RADIAL", 5, 1},
                                                   {"OPENCV", 8, 2},
                                                   {"OPENCV_FISHEYE", 8, 2},
                                                   {"FULL_OPENCV", 12, 2},
                                                   {"FOV", 5, 2},
                                                   {"SIMPLE_RADIAL_FISHEYE", 4, 1},
                                                   {"RADIAL_FISHEYE", 5, 1},
                                                   {"THIN_PRISM_FISHEYE", 12, 2},
                                                   {"RAD_TAN_THIN_PRISM_FISHEYE", 16, 2},
                                                   {"SIMPLE_DIVISION", 4, 1},
                                                   {"DIVISION", 5, 2},
                                                   {"SIMPLE_FISHEYE", 3, 1},
                                                   {"FISHEYE", 4, 2},
                                                   {"EUCM", 6, 2},
                                                   {"EQUIRECTANGULAR", 2, 0}});

/// An image's line is: id, qw, qx, qy, qz, tx, ty, tz, camera, name.
constexpr std::size_t kCameraWord = 8;
constexpr std::size_t kNameWord = 9;
using PoseNumbers = std::array<double, 7>;

Lens make_lens(const LensModel& model, double width, double height, std::span<const double> numbers,
               const ModelInput& input) {
  Lens lens{.model = std::string(model.name)};
  const std::size_t centre = model.focal_lengths;
  if (centre == 0) return lens;
  lens.pinhole = {width, height, numbers[0], numbers[centre - 1], numbers[centre], numbers[centre + 1]};
  if (!lens.pinhole->is_valid()) input.refuse("a camera's size or focal length is not positive");
  lens.is_distorted = model.name.ends_with("FISHEYE") ||
                      std::ranges::any_of(numbers.subspan(centre + 2), [](double k) { return k != 0; });
  return lens;
}

Lens read_text_camera(const ModelInput& input) {
  constexpr std::size_t kFirstParameter = 4;
  const std::vector<std::string_view>& words = input.words();
  if (words.size() < kFirstParameter)
    input.refuse("a camera needs an id, a model, a width, a height and its parameters");
  const auto* model = std::ranges::find(kModels, words[1], &LensModel::name);
  if (model == kModels.end()) return {.model = std::string(words[1])};
  if (words.size() < kFirstParameter + model->parameters)
    input.refuse(std::string(model->name) + " needs " + std::to_string(model->parameters) + " parameters");
  std::vector<double> numbers(model->parameters);
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = input.number(kFirstParameter + i);
  return make_lens(*model, input.number(2), input.number(3), numbers, input);
}

Lens read_binary_camera(ModelInput& input) {
  const auto number = input.take<std::uint32_t>();
  if (number >= kModels.size()) {
    throw Problem(422, "unsupported_file",
                  "The camera model " + std::to_string(number) +
                      " of cameras.bin is not known. Convert the model with 'colmap model_converter "
                      "--output_type TXT'.");
  }
  const auto size = input.take<std::array<std::uint64_t, 2>>();
  std::vector<double> numbers(kModels[number].parameters);
  for (double& parameter : numbers) parameter = input.take<double>();
  return make_lens(kModels[number], static_cast<double>(size[0]), static_cast<double>(size[1]), numbers,
                   input);
}

Image make_image(const PoseNumbers& n, std::int64_t camera, std::string name, const ModelInput& input) {
  const double length = norm(std::span(n).first(4));
  if (!(length > 0) || !std::isfinite(norm(n))) input.refuse("the image " + in_quotes(name) + " has no pose");
  return {{std::move(name), {n[4], n[5], n[6]}, normalised(Quat(n[0], n[1], n[2], n[3]))}, camera};
}

Image read_text_image(const ModelInput& input) {
  if (input.words().size() <= kNameWord)
    input.refuse("an image needs an id, qw qx qy qz, tx ty tz, a camera and a name");
  PoseNumbers numbers{};
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = input.number(1 + i);
  return make_image(numbers, input.integer(kCameraWord), std::string(input.from_word(kNameWord)), input);
}

/// The line after an image's has triples of numbers. Files that were written by hand may leave it out.
bool are_points(std::span<const std::string_view> words) {
  if (words.size() <= kNameWord) return words.size() % 3 == 0;
  return words.size() > kNameWord + 1 && parse_number(words[kNameWord]);
}

bool is_unit(std::span<const double> quaternion) {
  constexpr double kRounding = 0.01;
  return std::abs(norm(quaternion) - 1) < kRounding;
}

bool starts_as_text(std::string_view text) {
  if (text.starts_with("# Image list with two lines")) return true;
  ModelInput input(source_of(text), "");
  while (input.next_line() && input.words().empty()) {
  }
  const std::vector<std::string_view>& words = input.words();
  if (words.size() <= kNameWord || !parse_integer(words[0]) || !parse_integer(words[kCameraWord]) ||
      parse_number(words[kNameWord]))
    return false;
  std::array<double, 4> quaternion{};
  for (std::size_t i = 0; i < quaternion.size(); ++i) quaternion[i] = parse_number(words[1 + i]).value_or(2);
  return is_unit(quaternion);
}

}  // namespace

ByteSource source_of(std::string_view bytes) {
  return [bytes](std::string& out) mutable {
    constexpr std::size_t kPieceBytes = 1U << 16U;
    const std::string_view piece = bytes.substr(0, kPieceBytes);
    out += piece;
    bytes.remove_prefix(piece.size());
    return !piece.empty();
  };
}

bool starts_as_images(std::string_view bytes, Encoding encoding) {
  if (encoding == Encoding::text) return starts_as_text(bytes);
  if (bytes.size() < sizeof(std::uint64_t) + sizeof(std::uint32_t) + sizeof(PoseNumbers)) return false;
  ModelInput input(source_of(bytes), "");
  const auto count = input.take<std::uint64_t>();
  input.skip(1, sizeof(std::uint32_t));
  return count > 0 && count <= UINT32_MAX && is_unit(input.take<std::array<double, 4>>());
}

std::vector<Image> read_images(ByteSource source, Encoding encoding, const Limits& limits) {
  std::vector<Image> images;
  std::size_t name_bytes = 0;
  const auto add = [&](Image image) {
    // A small zip could hold a million long names.
    constexpr std::size_t kNameBytesPerKey = 64;
    name_bytes += image.pose.name.size();
    check_key_count(std::max(images.size() + 1, name_bytes / kNameBytesPerKey), limits);
    images.push_back(std::move(image));
  };
  ModelInput input(std::move(source), encoding == Encoding::text ? "images.txt" : "images.bin");
  if (encoding == Encoding::text) {
    for (bool follows_image = false; input.next_line();) {
      follows_image = !input.words().empty() && !(follows_image && are_points(input.words()));
      if (follows_image) add(read_text_image(input));
    }
    return images;
  }
  constexpr std::uint64_t kPointBytes = 24;
  for (auto left = input.take<std::uint64_t>(); left > 0; --left) {
    WorkWatch::step();
    input.skip(1, sizeof(std::uint32_t));
    const auto numbers = input.take<PoseNumbers>();
    const auto camera = input.take<std::uint32_t>();
    add(make_image(numbers, camera, input.take_text(), input));
    input.skip(input.take<std::uint64_t>(), kPointBytes);
  }
  if (!input.is_at_end()) input.refuse("it goes on after its last image");
  return images;
}

Lenses read_cameras(ByteSource source, Encoding encoding, const Limits& limits) {
  Lenses lenses;
  ModelInput input(std::move(source), encoding == Encoding::text ? "cameras.txt" : "cameras.bin");
  if (encoding == Encoding::text) {
    while (input.next_line()) {
      if (!input.words().empty()) lenses[input.integer(0)] = read_text_camera(input);
      check_key_count(lenses.size(), limits);
    }
    return lenses;
  }
  for (auto left = input.take<std::uint64_t>(); left > 0; --left) {
    WorkWatch::step();
    const auto id = input.take<std::uint32_t>();
    lenses[id] = read_binary_camera(input);
    check_key_count(lenses.size(), limits);
  }
  if (!input.is_at_end()) input.refuse("it goes on after its last camera");
  return lenses;
}

}  // namespace keyrail::colmap
