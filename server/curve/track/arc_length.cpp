#include "curve/track/arc_length.hpp"

#include <limits>
#include <memory>
#include <utility>

#include "curve/base/arguments.hpp"
#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {

ArcLength::ArcLength(const Timeline& timeline, SpeedOfSegment speed)
    : timeline_(&timeline), speed_(std::move(speed)), legs_(legs_of(timeline)), tables_(legs_.size()) {
  std::vector<double> starts{0};
  starts.reserve(legs_.size() + 1);
  for (const Leg& leg : legs_) {
    WorkWatch::step();
    starts.push_back(starts.back() + (leg.s0 == leg.s1 ? 0 : leg_length(leg, speed_(leg.segment))));
  }
  if (!std::isfinite(starts.back())) throw TooMuch("The path's length overflows. Scale its values down.");
  index_ = IntervalIndex(std::move(starts));
  for (std::size_t leg = 0; leg < legs_.size(); ++leg) uninverted_ += length(leg) > 0 ? 1 : 0;
}

ArcLength::~ArcLength() {
  for (const auto& table : tables_) delete table.load();
}

const LegTable& ArcLength::invert(std::size_t leg) const {
  auto made = std::make_unique<const LegTable>(legs_[leg], speed_(legs_[leg].segment), length(leg));
  // Threads that race here make equal tables, so either may win.
  const LegTable* earlier = nullptr;
  if (!tables_[leg].compare_exchange_strong(earlier, made.get())) return *earlier;
  --uninverted_;
  return *made.release();
}

void ArcLength::prepare() const {
  for (std::size_t leg = 0; leg < legs_.size() && uninverted() > 0; ++leg) {
    if (length(leg) > 0) static_cast<void>(table(leg));
  }
}

PathPoint ArcLength::point_at(const Cursor& cursor) const {
  // The same nudge that eases use at a step, so that the leg and the ease agree on which side of it u is.
  constexpr double kSlack = 1e-11;
  const double s = timeline_->progress(cursor).value;
  if (legs_.size() == timeline_->segments()) return {cursor.segment, s};
  const double u = cursor.u + (cursor.side == Side::leaving ? kSlack : -kSlack);
  const auto next = std::ranges::partition_point(legs_, [&](const Leg& leg) {
    return leg.segment < cursor.segment || (leg.segment == cursor.segment && leg.u0 <= std::max(u, 0.0));
  });
  return {static_cast<std::size_t>(next - legs_.begin()) - 1, s};
}

ArcLength::LegRun ArcLength::first_run(std::span<double> distances, double slack) const {
  const bool starts_inside = !distances.empty() && distances[0] > 0 && distances[0] < total();
  if (!starts_inside) return {};
  const std::size_t leg = index_.find(distances[0]);
  const double from = starts()[leg];
  const double to = starts()[leg + 1];
  // The doubles next to the ends are left out too, where there is no slack.
  const double margin = 2 * std::max(slack, std::numeric_limits<double>::epsilon() * to);
  const std::size_t count = count_within(distances, from + margin, to - margin);
  if (count == 0) return {};
  simd_for(count, [=](std::size_t i) { distances[i] -= from; });
  table(leg).to_parameters(distances.first(count));
  simd_for(count, [distances, low = std::min(legs_[leg].s0, legs_[leg].s1),
                   high = std::max(legs_[leg].s0, legs_[leg].s1)](std::size_t i) {
    const double s = distances[i];
    distances[i] = std::clamp(s, low, high);
  });
  return {leg, count};
}

void ArcLength::points_at(std::span<double> distances, double slack, std::span<PathPoint> out) const {
  check_output(distances.size(), 1, out.size());
  for (std::size_t i = 0; i < distances.size(); ++i) out[i] = point_at(distances[i], Side::leaving, slack);
}

double ArcLength::distance(const PathPoint& point) const {
  const Leg& leg = legs_[point.leg];
  if (point.s == leg.s0 || length(point.leg) == 0) return starts()[point.leg];
  if (point.s == leg.s1) return starts()[point.leg + 1];
  return std::min(starts()[point.leg] + table(point.leg).distance(point.s), starts()[point.leg + 1]);
}

}  // namespace keyrail
