// Compiles rotation keys into segments on the unit sphere. The rotation vector from one key to the next is
// the same in both keys' frames. So the tangent rules can treat those vectors as differences, and they then
// give each key's angular velocity.

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/spline/slopes.hpp"
#include "curve/track/rotation_track.hpp"

namespace keyrail {
namespace {

Quat key_rotation(const TrackSpec& spec, std::size_t key) { return normalised(to_quat(spec.value(key))); }

/// Of the rotation vectors of q, which differ by whole turns, the one nearest to `expected`.
Vec3 rotation_vector_near(const Quat& q, const Vec3& expected) {
  constexpr double kTurn = 2 * std::numbers::pi;
  const Vec3 shortest = rotation_vector(q);
  const double angle = glm::length(shortest);
  if (angle == 0) return shortest;
  const double turns = std::round((glm::dot(expected, shortest) / angle - angle) / kTurn);
  return shortest * (1 + turns * kTurn / angle);
}

Vec3 turn_of(const Links& links, std::size_t link) {
  return rotation_vector(conjugated(key_rotation(links.spec(), link)) *
                         key_rotation(links.spec(), links.target(link)));
}

void write_turn(const Links& links, std::size_t link, double* out) {
  std::ranges::copy(to_vector(turn_of(links, link)), out);
}

class SphereLayout {
 public:
  explicit SphereLayout(const TrackSpec& spec) : spec_(spec), links_(spec), slopes_(links_, write_turn, 3) {}

  /// Segments that hold a value, and those of schemes with handles, keep the kind `components`.
  std::vector<SphereSegment> run(const Timeline& timeline) {
    std::vector<SphereSegment> sphere;
    for (std::size_t link = 0; link < links_.size(); ++link) {
      const SchemeInfo& scheme = scheme_info(links_.scheme(link));
      const bool holds = scheme.shape == SegmentShape::hold || scheme.shape == SegmentShape::hold_nearest;
      if (holds || scheme.has_handles) continue;
      sphere.resize(timeline.segments());
      sphere[timeline.index().find(links_.start(link))] = segment(link);
    }
    return sphere;
  }

 private:
  SphereSegment segment(std::size_t link) {
    const Quat start = key_rotation(spec_, link);
    const Vec3 whole = turn_of(links_, link);
    if (!is_cubic(links_.scheme(link))) return {SphereSegment::Kind::slerp, start, {whole}};

    const double third = links_.duration(link) / 3;
    const Vec3 first = velocity(link, spec_.out, slopes_.leaving(link)) * third;
    const Vec3 last = velocity(links_.target(link), spec_.in, slopes_.reaching(link)) * third;
    if (!std::isfinite(glm::dot(first, first) + glm::dot(last, last))) {
      throw SpecError("overflow", {link, "value"},
                      "The rotation's tangents are so large that it overflows. Scale them down.");
    }
    const Quat middle =
        from_rotation_vector(-first) * from_rotation_vector(whole) * from_rotation_vector(-last);
    return {SphereSegment::Kind::bezier,
            start,
            {first, rotation_vector_near(middle, whole - first - last), last}};
  }

  /// Angular velocity in the key's own frame. It comes from the key's tangent if that is given, and else is
  /// `computed`.
  [[nodiscard]] Vec3 velocity(std::size_t key, const SparseRows& tangents,
                              std::span<const double> computed) const {
    const std::span<const double> given = tangents[key];
    if (given.empty()) return to_vec3(computed);
    return vector_part(conjugated(key_rotation(spec_, key)) * to_quat(given)) * (2 / norm(spec_.value(key)));
  }

  const TrackSpec& spec_;
  Links links_;
  ComputedSlopes slopes_;
};

}  // namespace

bool ends_in_first_orientation(const TrackSpec& spec, const EulerAxes& axes) {
  constexpr double kSameOrientation = 1e-9;
  const auto orientation = [&](std::size_t key) {
    return spec.dimension == 3 ? axes.rotation(to_vec3(spec.value(key))) : key_rotation(spec, key);
  };
  return angle_between(orientation(0), orientation(spec.keys() - 1)) <= kSameOrientation;
}

RotationTrackPtr compile_rotation(TrackSpec spec, EulerAxes axes, Pacing pacing) {
  spec.check();
  if (spec.dimension != 3 && spec.dimension != 4) {
    throw SpecError("shape_mismatch", {0, "value"},
                    "A rotation is a quaternion [x, y, z, w] or three Euler angles.");
  }
  for (std::size_t key = 0; spec.dimension == 4 && key < spec.keys(); ++key) {
    if (norm(spec.value(key)) > 0) continue;
    throw SpecError("zero_quaternion", {key, "value"},
                    "A quaternion of all zeros is no rotation. For none, use [0, 0, 0, 1].");
  }
  if (spec.settings.seam == Seam::automatic) {
    spec.settings.seam = ends_in_first_orientation(spec, axes) ? Seam::last_key : Seam::closing_segment;
  }
  spec.settings.values_are_angles = spec.dimension == 3;
  Curve curve = compile_curve(spec);
  std::vector<SphereSegment> sphere;
  if (spec.dimension == 4) sphere = SphereLayout(spec).run(curve.timeline());
  return std::make_shared<const RotationTrack>(std::move(curve), std::move(sphere), axes, std::move(pacing));
}

}  // namespace keyrail
