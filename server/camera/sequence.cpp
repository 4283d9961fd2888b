#include "camera/sequence.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "camera/rig/pieces.hpp"
#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/track/legs.hpp"

namespace keyrail {
namespace {

/// A frame of any usual rate, NTSC's included, is a whole number of these ticks.
constexpr double kTicksPerSecond = 240'000;

/// The rounding error of sums of these times.
double rounding_of(const Sequence::Placed& shot) {
  return 4 * std::numeric_limits<double>::epsilon() *
         std::max({std::abs(shot.from), std::abs(shot.to), shot.start + (shot.to - shot.from)});
}

/// 0.1 + 0.2 is not 0.3, and a cut that is late by so little is late by a whole frame. This returns the tick
/// that a time stands for, if there is one.
double on_tick(double time, double rounding) {
  const double tick = std::nearbyint(time * kTicksPerSecond) / kTicksPerSecond;
  return std::abs(tick - time) <= rounding ? tick : time;
}

std::string field_of_shot(std::size_t shot, std::string_view name) {
  return "shots/" + std::to_string(shot) + '/' + std::string(name);
}

/// A camera's knots, from the first to the last of its own times that a sequence plays.
struct PlayedKnots {
  double first = INFINITY;
  double last = -INFINITY;
  std::vector<double> knots;
};

}  // namespace

double Sequence::Placed::to_local(double time, Side side) const {
  if (time >= end) return to;
  if (time <= start) return from;
  if (from == start) return time;
  const double local = from + (time - start);
  const double rounding = rounding_of(*this);
  return std::clamp(side == Side::leaving ? on_tick(local, rounding) : local - 4 * rounding, from, to);
}

double Sequence::Placed::to_sequence(double local) const {
  if (from == start) return std::clamp(local, start, end);
  const double rounding = rounding_of(*this);
  double time = on_tick(start + (local - from), rounding);
  for (int step = 0; step < 8 && to_local(time, Side::leaving) < local; ++step) time += rounding / 4;
  return std::clamp(time, start, end);
}

Take Sequence::Placed::take(double time, Side side) const {
  const double local = to_local(time, side);
  // A shot shows nothing of what its camera does outside it, such as a cut at its very end.
  if (local == to && to > from && to < camera->span().end) side = Side::arriving;
  if (local == from) side = Side::leaving;
  return {camera, local, side};
}

Sequence::Sequence(SequenceSpec spec, Space space, double aspect)
    : spec_(std::move(spec)), space_(space), aspect_(aspect) {
  std::set<const Camera*> seen;
  for (std::size_t i = 0; i < spec_.shots.size(); ++i) {
    const Camera& camera = *spec_.shots[i].camera;
    if (camera.is_orthographic() != spec_.shots.front().camera->is_orthographic()) {
      throw SpecError("conflicting_fields", {{}, field_of_shot(i, "camera")},
                      "One sequence cannot have both orthographic and perspective cameras.");
    }
    has_target_ = has_target_ && camera.has_target();
    if (!seen.insert(&camera).second) continue;
    cameras_.push_back(&camera);
    const Sequence* inner = camera.sequence();
    if (inner == nullptr) continue;
    depth_ = std::max(depth_, inner->depth() + 1);
    if (depth_ > kMostNestedSequences)
      throw SpecError("too_deep", {{}, field_of_shot(i, "camera")}, std::string(kNestingRule));
    std::ranges::copy_if(inner->cameras(), std::back_inserter(cameras_),
                         [&](const Camera* other) { return seen.insert(other).second; });
  }
  place_shots();
  span_ = {0, shots_.back().end, spec_.before, spec_.after};
  for (std::size_t i = 1; i < shots_.size(); ++i) prepare_blend(i);
}

void Sequence::place_shots() {
  static const EasePtr smoothstep = parse_ease("smoothstep").ease;
  for (const Shot& shot : spec_.shots) {
    const Span& whole = shot.camera->span();
    const double from = shot.from.value_or(std::min(whole.start, shot.to.value_or(whole.start)));
    const double to = std::max(from, shot.to.value_or(whole.end));
    const double previous_end = shots_.empty() ? 0 : shots_.back().end;
    const double earliest = shots_.empty() ? 0 : shots_.back().blend_end;
    Placed placed{shot.camera.get(),
                  from,
                  to,
                  previous_end,
                  0,
                  previous_end,
                  (shot.ease ? shot.ease : smoothstep).get()};
    // A camera may have become shorter since the sequence was written.
    const double blend = std::min({shot.blend, to - from, previous_end - earliest});
    const double rounding = 4 * rounding_of(placed);
    placed.is_blend_shortened = !shots_.empty() && blend < shot.blend - rounding;
    if (blend > 0) placed.start = std::clamp(on_tick(previous_end - blend, rounding), earliest, previous_end);
    placed.end = std::max(previous_end, on_tick(placed.start + (to - from), rounding));
    if (!std::isfinite(placed.end)) {
      throw SpecError("overflow", {{}, field_of_shot(shots_.size(), "to")},
                      "The sequence's duration overflows. Use smaller times.");
    }
    shots_.push_back(std::move(placed));
  }
}

void Sequence::prepare_blend(std::size_t shot) {
  Placed& placed = shots_[shot];
  if (placed.blend_end == placed.start) return;
  placed.blend = Blend(aspect_, [&](double share) {
    const Moment now{shot, std::lerp(placed.start, placed.blend_end, share),
                     share < 1 ? Side::leaving : Side::arriving, 1, true};
    return Overlap{shots_[shot - 1].take(now.time, now.side), placed.take(now.time, now.side),
                   weight(now).value};
  });
}

Sequence::Moment Sequence::moment(double time, Side side) const {
  const Resolved place = span_.resolve(time, side);
  // The second half of a ping-pong leaves a time on the side from which the first half arrives.
  if (place.direction < 0 && span_.duration() > 0) side = opposite(side);
  if (place.time == span_.start) side = Side::leaving;
  const auto later = side == Side::leaving ? std::ranges::upper_bound(shots_, place.time, {}, &Placed::start)
                                           : std::ranges::lower_bound(shots_, place.time, {}, &Placed::start);
  auto shot = static_cast<std::size_t>(later - shots_.begin()) - 1;
  while (shot > 0 && shots_[shot].start == shots_[shot].end) --shot;
  const Placed& placed = shots_[shot];
  const bool is_blending =
      placed.start < placed.blend_end &&
      (place.time < placed.blend_end || (place.time == placed.blend_end && side == Side::arriving));
  return {shot, place.time, side, place.direction, is_blending};
}

Jet Sequence::weight(const Moment& now) const {
  const Placed& shot = shots_[now.shot];
  const double duration = shot.blend_end - shot.start;
  const double u = (now.time - shot.start) / duration;
  Jet mix = shot.ease->at(u, now.side);
  if (!std::isfinite(mix.d1 + mix.d2 + mix.d3)) {
    // The ease is vertical here, so its derivatives are taken just beside.
    const Jet beside = shot.ease->at(u + (now.side == Side::leaving ? kInstant : -kInstant), now.side);
    mix = {mix.value, beside.d1, beside.d2, beside.d3};
  }
  return compose(mix, {u, 1 / duration});
}

Derivatives Sequence::position(double time, std::size_t order, Side side) const {
  const Moment now = moment(time, side);
  const auto of_shot = [&](std::size_t shot) {
    const Take take = shots_[shot].take(now.time, now.side);
    Derivatives point = take.camera->position_at(take.time, order, take.side);
    for (std::size_t k = 0; k <= order; ++k) point[k] = convert_point(point[k], take.camera->space(), space_);
    return point;
  };
  Derivatives point = of_shot(now.shot);
  if (now.is_blending) {
    const Derivatives before = of_shot(now.shot - 1);
    for (std::size_t k = 0; k <= order; ++k) point[k] -= before[k];
    point = scaled(point, weight(now));
    for (std::size_t k = 0; k <= order; ++k) point[k] += before[k];
  }
  double sign = 1;
  for (std::size_t k = 1; k <= order; ++k) point[k] *= sign *= now.direction;
  return point;
}

Quat Sequence::rotation(const Moment& now) const {
  const Placed& shot = shots_[now.shot];
  const Take take = shot.take(now.time, now.side);
  if (!now.is_blending) return take.camera->orientation(take.time, Space::gltf, take.side);
  return shot.blend.rotation({shots_[now.shot - 1].take(now.time, now.side), take, weight(now).value},
                             (now.time - shot.start) / (shot.blend_end - shot.start));
}

Quat Sequence::rotation(double time, Side side) const { return rotation(moment(time, side)); }

Vec3 Sequence::angular_velocity(double time, Side side) const {
  const Moment now = moment(time, side);
  if (!now.is_blending) {
    const Take take = shots_[now.shot].take(now.time, now.side);
    return take.camera->angular_velocity(take.time, Space::gltf, take.side) * now.direction;
  }
  const auto orientation = [this](double t, Side from) { return rotation(t, from); };
  return measured_angular_velocity(orientation, now.time, now.side) * now.direction;
}

void Sequence::sample(std::span<const double> times, std::size_t width, std::span<double> out,
                      const SampleShot& shot, const SampleOne& one) const {
  std::array<double, 256> local;
  for (std::size_t first = 0; first < times.size();) {
    const std::size_t index = shot_at(times[first]);
    const Placed& placed = shots_[index];
    const double alone_until = index + 1 < shots_.size() ? shots_[index + 1].start : placed.end;
    std::size_t count = 0;
    for (const double time : times.subspan(first, std::min(local.size(), times.size() - first))) {
      // NOLINTNEXTLINE(readability-simplify-boolean-expr): the other form would let NaN through.
      if (!(time >= placed.blend_end && time < alone_until)) break;
      local[count] = placed.to_local(time, Side::leaving);
      if (local[count] == placed.to) break;
      ++count;
    }
    if (count > 0) {
      shot(*placed.camera, std::span(local).first(count), out.subspan(first * width, count * width));
    } else {
      one(times[first], out.subspan(first * width, width));
    }
    first += std::max<std::size_t>(count, 1);
  }
}

std::vector<double> Sequence::knots(double from, double to, std::size_t octave) const {
  if (!span_.contains(from) || !span_.contains(to))
    return unroll_knots(span_, knots(span_.start, span_.end, octave), from, to, kMostPieces);
  // Finding a camera's knots takes time for all its keys, so that is done once for all its shots.
  std::map<const Camera*, PlayedKnots> played;
  const auto plays = [&](const Placed& shot) { return shot.end > from && shot.start < to; };
  for (const Placed& shot : shots_) {
    if (!plays(shot)) continue;
    PlayedKnots& part = played[&*shot.camera];
    part.first = std::min(part.first, shot.to_local(from, Side::leaving));
    part.last = std::max(part.last, shot.to_local(to, Side::leaving));
  }
  std::vector<double> times{from, to};
  for (const Placed& shot : shots_) {
    if (!plays(shot)) continue;
    WorkWatch::step();
    times.insert(times.end(), {shot.start, shot.blend_end, shot.end});
    if (shot.blend_end > shot.start) {
      for (const double u : shot.ease->breaks()) times.push_back(std::lerp(shot.start, shot.blend_end, u));
    }
    const double first = shot.to_local(from, Side::leaving);
    const double last = shot.to_local(to, Side::leaving);
    PlayedKnots& part = played.at(&*shot.camera);
    if (part.knots.empty()) part.knots = shot.camera->knots(part.first, part.last, octave);
    for (auto knot = std::ranges::upper_bound(part.knots, first); knot != part.knots.end() && *knot < last;
         ++knot)
      times.push_back(shot.to_sequence(*knot));
    if (times.size() > kMostPieces)
      throw TooMuch("The shots have too many keys together. Use fewer or shorter ones.");
  }
  std::erase_if(times, [&](double time) { return time < from || time > to; });
  sort_unique(times);
  return times;
}

std::vector<Joint> Sequence::joints(double from, double to) const {
  if (!span_.contains(from) || !span_.contains(to))
    return unroll_joints(span_, joints(span_.start, span_.end), from, to);
  std::vector<Joint> all;
  for (const Placed& shot : shots_) {
    if (shot.end <= from || shot.start >= to) continue;
    WorkWatch::step();
    all.insert(all.end(), {{shot.start, shot.blend_end == shot.start}, {shot.blend_end, false}});
    for (const Joint& joint :
         shot.camera->joints(shot.to_local(from, Side::leaving), shot.to_local(to, Side::leaving)))
      all.push_back({shot.to_sequence(joint.time), joint.cut});
    if (all.size() > kMostPieces)
      throw TooMuch("The shots have too many keys together. Use fewer or shorter ones.");
  }
  std::erase_if(all, [&](const Joint& joint) { return joint.time <= from || joint.time >= to; });
  sort_joints(all);
  return all;
}

}  // namespace keyrail
