// From time to distance. journey_times.cpp goes the other way.

#include "curve/track/journey.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "curve/base/arguments.hpp"
#include "curve/base/error.hpp"

namespace keyrail {
namespace {

Curve smooth_distance(const Timeline& timeline, const ArcLength& arcs) {
  TrackSpec spec;
  spec.settings = {
      .interpolation = Interpolation::monotone, .closed = timeline.closed(), .seam = Seam::last_key};
  spec.add_key(timeline.span().start, {0});
  for (const Joint& joint : timeline.joints()) {
    const double distance = arcs.distance(arcs.point_at(timeline.locate(joint.time, Side::leaving)));
    spec.add_key(joint.time, {distance});
    if (joint.cut) spec.cut.set(spec.add_key(joint.time, {distance}), true);
  }
  spec.add_key(timeline.span().end, {arcs.total()});
  try {
    return compile_curve(spec);
  } catch (const SpecError&) {
    throw TooMuch("Smooth pacing overflows on keys so large or so close. Use another pacing.");
  }
}

}  // namespace

Journey::Measured::Measured(const Timeline& timeline, const SpeedOfSegment& speed, Pacing::Kind kind)
    : arcs(timeline, speed) {
  if (kind == Pacing::Kind::smooth && arcs.total() > 0) smooth = smooth_distance(timeline, arcs);
}

Journey::Journey(const Timeline& timeline, SpeedOfSegment speed, Pacing pacing)
    : timeline_(&timeline), speed_(std::move(speed)), pacing_(std::move(pacing)) {}

const Journey::Measured& Journey::measured() const {
  return measured_.get([&] { return std::make_unique<Measured>(*timeline_, speed_, pacing_.kind); });
}

double Journey::slack(double speed) const {
  // The limit keeps an ease that is vertical for an instant from snapping to the end of a leg from afar.
  constexpr double kFastest = 1000;
  const double limited = std::min(std::abs(speed), kFastest * length() / span().duration());
  const double latest = std::max(std::abs(span().start), std::abs(span().end));
  return std::numeric_limits<double>::epsilon() * (8 * length() + limited * latest);
}

std::optional<Stride> Journey::stride(double time, Side side) const {
  if (!is_paced()) return std::nullopt;
  if (pacing_.kind == Pacing::Kind::smooth) return smooth_stride(time, side);

  const ArcLength& path = arcs();
  const double u = (time - span().start) / span().duration();
  Jet distance{u * path.total(), path.total() / span().duration()};
  if (pacing_.kind == Pacing::Kind::eased) {
    if (u == 0 || u == 1) side = u == 0 ? Side::leaving : Side::arriving;
    Jet share = bounded_progress(*pacing_.ease, u, side);
    if (share.value < 0 || share.value > 1) share = {std::clamp(share.value, 0.0, 1.0)};
    distance = compose(affine(share, path.total(), 0), {u, 1 / span().duration()});
    if (distance.d1 < 0) side = opposite(side);
    if (share.d1 == 0 && share.d2 == 0 && share.d3 == 0 && u > 0 && u < 1)
      side = Side::leaving;  // It stands still.
  }
  return Stride{path.point_at(distance.value, side, slack(distance.d1)), distance, side};
}

void Journey::constant_speed_points(std::span<const double> times, std::span<PathPoint> out) const {
  check_output(times.size(), 1, out.size());
  const double speed = length() / span().duration();
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double distance = (times[i] - span().start) / span().duration() * length();
    out[i] = arcs().point_at(distance, Side::leaving, slack(speed));
  }
}

std::optional<Stride> Journey::smooth_stride(double time, Side side) const {
  const Curve& curve = measured().smooth;
  const Cursor cursor = curve.timeline().locate(time, side);
  const std::span<const double> terms = curve.coefficients(cursor.segment);
  const bool is_last = cursor.segment + 1 == curve.timeline().segments();
  const double from = terms[0];
  const double to = is_last ? length() : curve.coefficients(cursor.segment + 1)[0];
  if (from == to) return std::nullopt;

  Jet distance = compose(curve.component(cursor.segment, 0).jet(cursor.u),
                         {0, curve.timeline().rates()[cursor.segment]});
  distance.value = cursor.u == 1 ? to : std::clamp(distance.value, from, to);
  // A hold or a cut may follow at the same distance, and must not be entered early.
  if (distance.value == from || distance.value == to)
    side = distance.value == from ? Side::leaving : Side::arriving;
  return Stride{arcs().point_at(distance.value, side), distance, side};
}

PathPoint Journey::point_at(double time, Side side) const {
  const std::optional<Stride> paced = stride(time, side);
  return paced ? paced->spot : arcs().point_at(timeline_->locate(time, side));
}

double Journey::keyed_distance(double time) const {
  return arcs().distance(arcs().point_at(timeline_->locate(time, Side::leaving)));
}

double Journey::end_speed(Side end) const {
  const double time = end == Side::leaving ? span().end : span().start;
  if (const std::optional<Stride> paced = stride(time, end)) return std::abs(paced->distance.d1);
  const Cursor cursor = timeline_->locate(time, end);
  const double rate = timeline_->rates()[cursor.segment];
  const Jet s = timeline_->progress(cursor);
  if (std::isfinite(s.d1)) return speed_(cursor.segment).at(s.value) * std::abs(s.d1) * rate;
  const Instant around = instant_around(cursor);
  return (arcs().distance(arcs().point_at(around.to)) - arcs().distance(arcs().point_at(around.from))) *
         rate / kInstant;
}

double Journey::distance_at(double time) const {
  const Resolved place = span().resolve(time, Side::leaving);
  const std::optional<Stride> paced = stride(place.time, Side::leaving);
  const double within = paced ? paced->distance.value : keyed_distance(place.time);
  if (place.beyond != 0) return within + place.beyond * end_speed(place.side);
  return place.cycles * length() + (place.direction < 0 ? length() - within : within);
}

Jet Journey::keyed_time(double time, Side side) const {
  if (!pacing_.moves_keys() || !is_paced()) return {time, 1};
  const Resolved place = span().resolve(time, side);
  if (place.direction == 0) return {time, 1};
  const Stride paced = *stride(place.time, place.direction > 0 ? side : opposite(side));

  const Leg& leg = arcs().legs()[paced.spot.leg];
  const Cursor cursor = leg.cursor_at(*timeline_, paced.spot.s);
  const double slope = speed_(leg.segment).at(paced.spot.s) * std::abs(timeline_->progress(cursor).d1);
  const double rate = timeline_->rates()[leg.segment];
  const double leg_length = arcs().length(paced.spot.leg);
  double seconds_by_distance = 1 / (slope * rate);
  if (!(slope > kInstant * kInstant * leg_length) || !std::isfinite(slope)) {
    // The keyed motion is at rest here, so keyed time would pass infinitely fast. Use its mean rate over a
    // short distance.
    const double step = kInstant * leg_length * (paced.spot.s == leg.s1 ? -1 : 1);
    const PathPoint beside = arcs().point_at(paced.distance.value + step, paced.side);
    seconds_by_distance = std::abs((keyed_time_at(beside) - keyed_time_at(paced.spot)) / step);
  }
  double keyed = timeline_->time_of(leg.segment, cursor.u);
  // Pacing skips a hold at the start or end, but the ends of the span must still map to themselves.
  if (place.time == (side == Side::leaving ? span().end : span().start)) keyed = place.time;
  if (place.cycles != 0) keyed = time + place.direction * (keyed - place.time);
  return {keyed, seconds_by_distance * paced.distance.d1};
}

}  // namespace keyrail
