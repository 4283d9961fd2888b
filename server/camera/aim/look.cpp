#include "camera/aim/look.hpp"

#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/math/sine.hpp"

namespace keyrail {
namespace {

/// The first step of look_at().
struct SightLine {
  Vec3 forward;
  double range;  ///< The square of the distance to the target.
  double noise;  ///< What the square of the target's distance from the pole's axis must exceed.
};

inline SightLine sight_line(const Vec3& eye, const Vec3& target) {
  const Vec3 way = target - eye;
  const double range = glm::dot(way, way);
  return {way * (1 / std::sqrt(range)), range, 1e-20 * glm::dot(eye, eye) + 1e-200};
}

/// The second step: the camera's own up, or NaN.
inline Vec3 levelled(const SightLine& line, const Vec3& up) {
  const Vec3 right = glm::cross(line.forward, up);
  const double lean = glm::dot(right, right);
  const double doubt = lean > 1e-12 ? 0 : kGap;
  return glm::cross(right, line.forward) *
         (line.range * lean > line.noise ? 1 / std::sqrt(lean) + doubt : kGap);
}

}  // namespace

Quat look_at(const Vec3& eye, const Vec3& target, const Vec3& up) {
  const SightLine line = sight_line(eye, target);
  return orientation_from(line.forward, levelled(line, up));
}

// Each step waits for a square root and a division. In a loop of its own, those waits overlap.
void look_at_all(std::span<const double> eyes, std::span<const double> targets, const Vec3& up, double* out) {
  struct {
    PointColumns forwards, ups;
    RowBlock<1> ranges, noises;
  } room;
  for (std::size_t first = 0; first < eyes.size() / 3; first += kBlockRows) {
    const std::size_t count = std::min(kBlockRows, eyes.size() / 3 - first);
    simd_for(count, [block = &room, eye = &eyes[3 * first], target = &targets[3 * first]](std::size_t i) {
      const SightLine line = sight_line(vec3_row(eye, i), vec3_row(target, i));
      block->forwards.set(i, line.forward);
      block->ranges[i] = line.range;
      block->noises[i] = line.noise;
    });
    simd_for(count, [block = &room, up](std::size_t i) {
      block->ups.set(i, levelled({block->forwards[i], block->ranges[i], block->noises[i]}, up));
    });
    simd_for(count, [block = &room, rows = out + 4 * first](std::size_t i) {
      set_row(rows, i, orientation_from(block->forwards[i], block->ups[i]));
    });
  }
}

void orientations_from(std::span<const double> forwards, std::span<const double> ups, double* out) {
  simd_for(forwards.size() / 3, [=](std::size_t i) {
    set_row(out, i, orientation_from(vec3_row(forwards.data(), i), vec3_row(ups.data(), i)));
  });
}

Quat rolled(const Quat& aimed, double degrees) {
  const auto [sine, cosine] = half_angle(degrees);
  return aimed * Quat(cosine, 0, 0, sine);
}

void roll_all(std::span<double> rotations, std::span<double> degrees) {
  const std::size_t count = rotations.size() / 4;
  RowBlock<1> cosines;
  half_angles(degrees.first(count), cosines.data());
  simd_for(count, [rows = rotations.data(), sine = degrees.data(), cosine = cosines.data()](std::size_t i) {
    set_row(rows, i, quat_row(rows, i) * Quat(cosine[i], 0, 0, sine[i]));
  });
}

}  // namespace keyrail
