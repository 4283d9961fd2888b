#include "format/poses/pinhole.hpp"

#include <cmath>

namespace keyrail {

Pinhole Pinhole::of(const Frustum& frustum, double width, double height) {
  const double fy = focal_length_from_fov(frustum.fov, height);
  return {width,
          height,
          fy * (width / height / frustum.aspect),
          fy,
          width * (0.5 - frustum.shift[0]),
          height * (0.5 + frustum.shift[1])};
}

bool Pinhole::is_valid() const {
  return width > 0 && height > 0 && fx > 0 && fy > 0 && fov() > 0 && fov() < 180 && aspect() > 0 &&
         std::isfinite(width + height + aspect() + shift()[0] + shift()[1]);
}

}  // namespace keyrail
