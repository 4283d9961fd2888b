#pragma once

// The files of a COLMAP model. They are read piece by piece, since the 2D points that are skipped can be
// hundreds of times as large as the poses.

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "format/poses/pose_reading.hpp"
#include "format/poses/zip.hpp"

namespace keyrail::colmap {

enum class Encoding : std::uint8_t { text, binary };

struct Image {
  ImagePose pose;  ///< World to camera.
  std::int64_t camera = 0;
};

struct Lens {
  std::optional<Pinhole> pinhole;  ///< Empty for a model that has no focal length, or is not known.
  std::string model;
  bool is_distorted = false;
};

using Lenses = std::map<std::int64_t, Lens>;

// Both throw a Problem.
std::vector<Image> read_images(ByteSource source, Encoding encoding, const Limits& limits);
Lenses read_cameras(ByteSource source, Encoding encoding, const Limits& limits);

/// Whether the bytes start as a file of images does.
bool starts_as_images(std::string_view bytes, Encoding encoding);

/// The bytes must outlive the source.
ByteSource source_of(std::string_view bytes);

}  // namespace keyrail::colmap
