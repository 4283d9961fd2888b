#include "camera/blend.hpp"

#include <algorithm>
#include <cmath>

#include "camera/aim/look.hpp"
#include "camera/rig/framing.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kBlendSteps = 32;

/// How a camera looks at its target, in glTF's axes.
struct Sight {
  Vec3 way;  ///< From the camera to the target.
  Vec3 up;
  Frustum frustum;
  ScreenPoint place;

  [[nodiscard]] Vec3 direction() const { return direction_on_screen(frustum, place, glm::length(way)); }
  /// NaN at the pole and at the target.
  [[nodiscard]] Quat level() const { return framed_level(look_at(Vec3(0), way, up), direction(), up); }
  /// How far it is from the pole, as the sine of that angle.
  [[nodiscard]] double lean() const {
    return glm::length(glm::cross(glm::normalize(way), up)) - std::abs(direction().x);
  }
};

Quat rotation_of(const Take& take) { return take.camera->orientation(take.time, Space::gltf, take.side); }

Sight sight_of(const Take& take, const Quat& rotation, double aspect) {
  const Camera& camera = *take.camera;
  const Vec3 way = camera.target_at(take.time, take.side) - camera.position_at(take.time, 0, take.side)[0];
  Sight sight{convert_point(way, camera.space(), Space::gltf),
              convert_direction(camera.world_up(take.time, take.side), camera.space(), Space::gltf),
              camera.frustum(take.time, Space::gltf, take.side)};
  sight.frustum.aspect = aspect;
  sight.place = place_on_screen(sight.frustum, conjugated(rotation) * sight.way);
  return sight;
}

Sight mix_of(const Sight& a, const Sight& b, double weight) {
  const auto mix = [weight](const auto& from, const auto& to) { return from + (to - from) * weight; };
  Sight sight{mix(a.way, b.way), glm::normalize(mix(a.up, b.up)), a.frustum};
  sight.frustum.fov = clamp_to_range(mix(a.frustum.fov, b.frustum.fov), ValueRange::view_angle);
  sight.frustum.ortho_height = mix(a.frustum.ortho_height, b.frustum.ortho_height);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    sight.frustum.shift[axis] = mix(a.frustum.shift[axis], b.frustum.shift[axis]);
    sight.place[axis] = mix(a.place[axis], b.place[axis]);
  }
  return sight;
}

/// The two orientations that are slerped, and what is needed to aim the result.
struct BlendParts {
  Quat from;
  Quat to;
  std::optional<Sight> sight;
  double least_lean = 0;

  BlendParts(const Overlap& overlap, double aspect, bool is_level)
      : from(rotation_of(overlap.leaving)), to(rotation_of(overlap.coming)) {
    if (!overlap.leaving.camera->has_target() || !overlap.coming.camera->has_target()) return;
    const Sight a = sight_of(overlap.leaving, from, aspect);
    const Sight b = sight_of(overlap.coming, to, aspect);
    sight = mix_of(a, b, overlap.weight);
    if (!is_level) return;
    least_lean = std::min({a.lean(), b.lean(), sight->lean()});
    from = conjugated(a.level()) * from;
    to = conjugated(b.level()) * to;
  }

  [[nodiscard]] Quat way() const { return conjugated(from) * to; }

  /// Goes the way round that is nearer to `reference`, which may be the long way.
  [[nodiscard]] Quat slerp(double weight, const Quat& reference) const {
    const Quat turn = aligned(way(), reference);
    const double sine = glm::length(vector_part(turn));
    if (sine == 0) return from;
    return from * from_rotation_vector(vector_part(turn) * (2 * std::atan2(sine, turn.w) * weight / sine));
  }
};

bool can_stay_level(double aspect, const std::function<Overlap(double)>& overlap_at) {
  const double least_lean = std::sin(3 * kRadiansPerDegree);
  constexpr double kMostTurnInStep = 90 * kRadiansPerDegree;
  std::optional<Quat> previous;
  for (std::size_t step = 0; step <= kBlendSteps; ++step) {
    WorkWatch::step();
    const BlendParts parts(overlap_at(static_cast<double>(step) / kBlendSteps), aspect, true);
    if (!parts.sight || !(parts.least_lean > least_lean) || std::isnan(parts.way().w)) return false;
    const Quat level = parts.sight->level();
    if (!(angle_between(previous.value_or(level), level) < kMostTurnInStep)) return false;
    previous = level;
  }
  return true;
}

}  // namespace

Blend::Blend(double aspect, const std::function<Overlap(double)>& overlap_at)
    : aspect_(aspect), is_level_(can_stay_level(aspect, overlap_at)) {
  for (std::size_t step = 0; step <= kBlendSteps; ++step) {
    WorkWatch::step();
    const Quat way = BlendParts(overlap_at(static_cast<double>(step) / kBlendSteps), aspect, is_level_).way();
    ways_.push_back(ways_.empty() ? way : aligned(way, ways_.back()));
  }
  // It is the short way at the middle of the blend.
  if (ways_[kBlendSteps / 2].w >= 0) return;
  for (Quat& way : ways_) way = -way;
}

Quat Blend::rotation(const Overlap& overlap, double share) const {
  const Quat& reference = ways_[static_cast<std::size_t>(std::lround(share * kBlendSteps))];
  if (is_level_) {
    const BlendParts parts(overlap, aspect_, true);
    const Quat aimed = parts.sight.value().level() * parts.slerp(overlap.weight, reference);
    if (!std::isnan(aimed.w)) return aimed;
  }
  const BlendParts parts(overlap, aspect_, false);
  const Quat turned = parts.slerp(overlap.weight, is_level_ ? identity_rotation() : reference);
  if (!parts.sight) return turned;
  const Vec3 from = turned * parts.sight->direction();
  const Vec3 to = glm::normalize(parts.sight->way);
  return std::isnan(glm::dot(from, to)) ? turned : shortest_turn(from, to) * turned;
}

}  // namespace keyrail
