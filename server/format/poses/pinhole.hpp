#pragma once

#include <array>

#include "camera/aim/lens.hpp"

namespace keyrail {

/// A lens as computer vision gives it: in pixels, from the picture's top left corner.
struct Pinhole {
  double width = 1;
  double height = 1;
  double fx = 1;    ///< The focal length, in pixel widths.
  double fy = 1;    ///< The same in pixel heights.
  double cx = 0.5;  ///< Where the optical axis meets the picture.
  double cy = 0.5;

  /// The lens that fills a picture of that size with the frustum.
  static Pinhole of(const Frustum& frustum, double width, double height);

  /// Whether all of the below are finite and in range.
  [[nodiscard]] bool is_valid() const;
  /// Vertical degrees.
  [[nodiscard]] double fov() const { return fov_from_focal_length(fy, height); }
  /// Of the view. It differs from width / height if the pixels are not square.
  [[nodiscard]] double aspect() const { return (width / fx) / (height / fy); }
  [[nodiscard]] std::array<double, 2> shift() const { return {0.5 - cx / width, cy / height - 0.5}; }

  bool operator==(const Pinhole&) const = default;
};

}  // namespace keyrail
