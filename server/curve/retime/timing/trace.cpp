#include "curve/retime/timing/trace.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

/// The clock over some time beside a mark, on one side of it.
struct Beside {
  double mean_slope = 0;  ///< Of the clock, per second.
  double mean_pace = 0;   ///< Distance per second of the clock.

  // With its end slopes within these, a cubic's slope stays from 0 to 1 (Fritsch and Carlson 1980).
  [[nodiscard]] double least() const { return std::clamp(3 * mean_slope - 2, 0.0, 1.0); }
  [[nodiscard]] double most() const { return std::clamp(3 * mean_slope, least(), 1.0); }
};

/// The clock's slope that gives the original the spline's speed.
double matching_slope(const Course& course, double place, Side side, double speed, const Beside& beside) {
  // Where the original is this much slower than nearby, its speed says too little about its time.
  constexpr double kSlowest = 0.25;
  const double pace = course.rate(Gauge::distance, place, side) / course.rate(Gauge::clock, place, side);
  const double slope =
      pace > kSlowest * beside.mean_pace && pace < kNoLimit ? speed / pace : beside.mean_slope;
  return std::clamp(slope, beside.least(), beside.most());
}

bool is_at_corner(const Course& course, double place) {
  return place == std::floor(place) &&
         course.boundary(static_cast<std::size_t>(place)) >= Course::Boundary::corner;
}

/// Makes the slopes on the two sides of a mark one, if both sides allow it.
void join(double& arriving, double& leaving, const Beside& before, const Beside& after) {
  const double least = std::max(before.least(), after.least());
  const double most = std::min(before.most(), after.most());
  if (least <= most) arriving = leaving = std::clamp((arriving + leaving) / 2, least, most);
}

}  // namespace

/// Makes the map of one interval, in as many pieces as the original's own timing needs.
class Trace::Mapper {
 public:
  Mapper(const Trace& trace, std::size_t interval, double tolerance, std::vector<TimeMap::Piece>& pieces)
      : trace_(trace),
        course_(*trace.course_),
        interval_(interval),
        duration_(trace.durations_[interval]),
        progress_(trace.progress(interval)),
        tolerance_(tolerance),
        pieces_(pieces) {}

  bool run() {
    const Mark from = trace_.mark_at(interval_, Side::leaving);
    const Mark to = trace_.mark_at(interval_ + 1, Side::arriving);
    const bool ends_are_near =
        gap(0, from.place, Side::leaving) <= tolerance_ && gap(1, to.place, Side::arriving) <= tolerance_;
    return cover(from, to, ends_are_near ? 0 : kDeepest) && ends_are_near;
  }

 private:
  static constexpr int kDeepest = 6;

  /// From the spline at a share of the interval to a place on the original.
  [[nodiscard]] double gap(double u, double place, Side side) const {
    const Vector there = course_.position(place, side);
    const std::size_t width = trace_.dimension_;
    const double* value = &trace_.positions_[interval_ * width];
    const double* slope = &trace_.velocities_[interval_ * width];
    double squares = 0;
    for (std::size_t c = 0; c < width; ++c) {
      const RisingCubic cubic(value[width + c] - value[c], slope[c] * duration_,
                              slope[width + c] * duration_);
      const double difference = value[c] - there[c] + cubic.at(u);
      squares += difference * difference;
    }
    return std::sqrt(squares);
  }

  [[nodiscard]] Beside between(const Mark& from, const Mark& to) const {
    const double gain = to.clock - from.clock;
    return {gain / ((to.share - from.share) * duration_),
            (progress_.at(to.share) - progress_.at(from.share)) / gain};
  }

  /// The share of the piece at which the gap is first found to be too wide. Probes fall on each of the
  /// original's knots and between them.
  [[nodiscard]] std::optional<double> find_stray(const Mark& from, const Mark& to,
                                                 const RisingCubic& gain) const {
    constexpr double kProbes = 3;
    const double width = to.share - from.share;
    double last_share = 0;
    double last_place = from.place;
    for (auto piece = static_cast<std::size_t>(from.place) + 1; last_place < to.place; ++piece) {
      const double place = std::min(static_cast<double>(piece), to.place);
      if (place < to.place && course_.boundary(piece) == Course::Boundary::smooth) continue;
      WorkWatch::step();
      const double share =
          place < to.place ? gain.invert(course_.reading(Gauge::clock, place) - from.clock) : 1;
      const double probes = std::ceil(kProbes * (share - last_share));
      for (double probe = 1; probe <= probes; ++probe) {
        const double u = last_share + (share - last_share) * probe / (probes + 1);
        const double there = course_.place_of(Gauge::clock, from.clock + gain.at(u), last_place, place);
        if (gap(from.share + u * width, there, there == to.place ? Side::arriving : Side::leaving) >
            tolerance_)
          return u;
      }
      if (place < to.place && gap(from.share + share * width, place, Side::leaving) > tolerance_)
        return share;
      last_share = share;
      last_place = place;
    }
    return std::nullopt;
  }

  /// The place that is as far along the path as the spline is at a share of the interval.
  [[nodiscard]] double place_abreast(double share, const Mark& from, const Mark& to) const {
    return course_.place_of(Gauge::distance, trace_.distances_[interval_] + progress_.at(share), from.place,
                            to.place);
  }

  /// A mark at the corner nearest to the middle of a piece, or else at the middle.
  [[nodiscard]] Mark middle_of(const Mark& from, const Mark& to) const {
    Mark mark{(from.share + to.share) / 2};
    const double middle = mark.place = place_abreast(mark.share, from, to);
    double nearest = kNoLimit;
    for (double place = std::floor(from.place) + 1; place < to.place; ++place) {
      if (!is_at_corner(course_, place) || std::abs(place - middle) >= nearest) continue;
      nearest = std::abs(place - middle);
      mark = {trace_.share_at(interval_, place), place};
    }
    mark.clock = course_.reading(Gauge::clock, mark.place);
    mark.share = std::min(std::max(mark.share, from.share + (mark.clock - from.clock) / duration_),
                          to.share - (to.clock - mark.clock) / duration_);
    return mark;
  }

  bool cover(const Mark& from, const Mark& to, int depth) {
    const Beside whole = between(from, to);
    const double seconds = (to.share - from.share) * duration_;
    const RisingCubic gain(to.clock - from.clock,
                           std::clamp(from.slope, whole.least(), whole.most()) * seconds,
                           std::clamp(to.slope, whole.least(), whole.most()) * seconds);
    const std::optional<double> stray = find_stray(from, to, gain);
    if (stray && depth < kDeepest) {
      // Another map helps only if the spline is near the path there, and merely early or late.
      const double share = from.share + *stray * (to.share - from.share);
      const double abreast = place_abreast(share, from, to);
      const Mark middle = middle_of(from, to);
      if (middle.share > from.share && middle.share < to.share && middle.clock > from.clock &&
          middle.clock < to.clock &&
          gap(share, abreast, abreast == to.place ? Side::arriving : Side::leaving) < tolerance_)
        return cover_halves(from, middle, to, depth + 1);
    }
    pieces_.push_back({from.share, from.place, to.place, gain});
    return !stray;
  }

  bool cover_halves(const Mark& from, const Mark& middle, const Mark& to, int depth) {
    const double speed = progress_.slope(middle.share) / duration_;
    const Beside before = between(from, middle);
    const Beside after = between(middle, to);
    Mark arriving = middle;
    Mark leaving = middle;
    arriving.slope = matching_slope(course_, middle.place, Side::arriving, speed, before);
    leaving.slope = matching_slope(course_, middle.place, Side::leaving, speed, after);
    if (!is_at_corner(course_, middle.place)) join(arriving.slope, leaving.slope, before, after);
    const bool is_near = cover(from, arriving, depth);
    return cover(leaving, to, is_near ? depth : kDeepest) && is_near;
  }

  const Trace& trace_;
  const Course& course_;
  std::size_t interval_;
  double duration_;
  RisingCubic progress_;
  double tolerance_;
  std::vector<TimeMap::Piece>& pieces_;
};

Trace::Trace(const Course& course, std::span<const Station> stations, const Chords& chords,
             std::span<const double> durations)
    : course_(&course),
      stations_(stations),
      durations_(durations),
      dimension_(chords.dimension),
      cyclic_(chords.cyclic),
      positions_(stations.size() * dimension_),
      velocities_(positions_.size()),
      distances_(stations.size()),
      speeds_(stations.size()) {
  Chords lengths{1, std::vector<double>(durations.size()), cyclic_};
  for (std::size_t k = 0; k < durations.size(); ++k)
    lengths.steps[k] = stations[k + 1].distance - stations[k].distance;
  TimedPoints spline(chords);
  TimedPoints distance(lengths);
  spline.set_durations(durations);
  distance.set_durations(durations);
  for (std::size_t k = 0; k < stations.size(); ++k) {
    for (std::size_t c = 0; c < dimension_; ++c) {
      positions_[k * dimension_ + c] = stations[k].position[c] + spline.miss(k, c);
      velocities_[k * dimension_ + c] = spline.knot_velocity(k, c);
    }
    distances_[k] = stations[k].distance + distance.miss(k, 0);
    speeds_[k] = distance.knot_velocity(k, 0);
  }
}

RisingCubic Trace::progress(std::size_t interval) const {
  return {distances_[interval + 1] - distances_[interval], speeds_[interval] * durations_[interval],
          speeds_[interval + 1] * durations_[interval]};
}

double Trace::share_at(std::size_t interval, double place) const {
  return progress(interval).invert(course_->reading(Gauge::distance, place) - distances_[interval]);
}

Trace::Mark Trace::mark_at(std::size_t station, Side side) const {
  const std::size_t count = durations_.size();
  const Station& here = stations_[station];
  const auto beside = [&](std::size_t k) {
    const double gain = stations_[k + 1].clock - stations_[k].clock;
    return Beside{gain / durations_[k], (stations_[k + 1].distance - stations_[k].distance) / gain};
  };
  const std::size_t earlier = (station + count - 1) % count;
  const std::size_t later = station % count;
  const Beside before = beside(earlier);
  const Beside after = beside(later);
  Mark mark{side == Side::leaving ? 0.0 : 1.0, here.place, here.clock};

  // The spline passes a station a little early or late. The map follows it as far as the time to spare on
  // both sides allows, but not at one of the original's own knots.
  if (station > 0 && station < count && here.place != std::floor(here.place)) {
    const auto room = [&](const Beside& part, std::size_t k) {
      return std::max(0.0, std::min(part.mean_slope / 3, (1 - part.mean_slope) / 2)) * durations_[k];
    };
    const double most = std::min(room(before, earlier), room(after, later));
    const double pace =
        course_->rate(Gauge::distance, here.place, side) / course_->rate(Gauge::clock, here.place, side);
    if (pace > 0) {
      mark.clock += std::clamp((distances_[station] - here.distance) / pace, -most, most);
      mark.place = course_->place_of(Gauge::clock, mark.clock, stations_[station - 1].place,
                                     stations_[station + 1].place);
    }
  }
  const double speed = speeds_[station];
  if (is_at_corner(*course_, mark.place)) {
    mark.slope = matching_slope(*course_, mark.place, side, speed, side == Side::leaving ? after : before);
    return mark;
  }
  double arriving = matching_slope(*course_, mark.place, side, speed, before);
  double leaving = matching_slope(*course_, mark.place, side, speed, after);
  join(arriving, leaving, before, after);
  mark.slope = side == Side::leaving ? leaving : arriving;
  return mark;
}

bool Trace::map_interval(std::size_t interval, double tolerance, std::vector<TimeMap::Piece>& pieces) const {
  return Mapper(*this, interval, tolerance, pieces).run();
}

}  // namespace keyrail
