#include "curve/retime/retimer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"

namespace keyrail {

/// Puts parts one after another, as keys and as a time map.
class Retimer::Writer {
 public:
  Writer(const Course& course, double stretch)
      : course_(course), move_(course.move()), stretch_(stretch), time_(move_.knots.front()) {
    keys_.settings.interpolation = Interpolation::hermite;
    if (move_.position != nullptr) add_rest(move_.position->at(time_, 0, Side::arriving));
  }

  /// The intervals of a run from `first` up to `last`.
  void add_run(const Part& part, std::size_t first, std::size_t last) {
    const Run& run = *part.run;
    // The spline is made for the durations that the rounded times really have, so that it stays C2.
    std::vector<double> durations = run.durations();
    for (double& duration : durations) duration *= stretch_;
    std::vector<double> times(durations.size());
    for (std::size_t k = first; k < last; ++k) {
      times[k] = time_;
      advance(durations[k]);
      durations[k] = time_ - times[k];
    }
    const Trace trace(course_, run.stations(), run.chords(), durations);
    const double lap = run.stations()[first].place >= pieces() ? pieces() : 0;
    if (first > 0 || run.chords().cyclic) {
      // This is the start of a closed move, which goes through its seam without stopping.
      keys_ = {keys_.settings};
      add_key(times[first], trace.position(first), trace.velocity(first));
    } else {
      add_jump(times[first], trace.position(first));
    }
    for (std::size_t k = first; k < last; ++k) {
      for (const TimeMap::Piece& piece : run.map(k))
        map_.push_back({times[k] + piece.time * durations[k], piece.from - lap, piece.to - lap, piece.gain});
      add_key(k + 1 < last ? times[k + 1] : time_, trace.position(k + 1), trace.velocity(k + 1));
    }
  }

  /// A stretch of the first lap in which the position holds.
  void add_hold(std::size_t first, std::size_t last) {
    // A turn at an open end speeds up over this share of the hold.
    constexpr double kRamp = 5e-4;
    const auto from = static_cast<double>(first);
    const auto to = static_cast<double>(last);
    const double start = course_.reading(Gauge::clock, from);
    const double gain = course_.reading(Gauge::clock, to) - start;
    if (move_.position != nullptr) add_jump(time_, course_.position(from));
    if (!(gain > 0)) return;

    const auto ramp = [&](bool is_end, double time, Side side) {
      const bool turns =
          is_end && !move_.closed && move_.angular_speed && move_.angular_speed(time, side) > 0;
      return turns ? kRamp * gain : 0;
    };
    const double up = ramp(first == 0, move_.knots.front(), Side::leaving);
    const double down = ramp(to == pieces(), move_.knots.back(), Side::arriving);
    const double steady_from = up > 0 ? course_.place_of(Gauge::clock, start + up, from, to) : from;
    const double steady_to = down > 0 ? course_.place_of(Gauge::clock, start + gain - down, from, to) : to;
    const double steady = gain - up - down;
    const auto add = [&](double duration, double from_place, double to_place, const RisingCubic& cubic) {
      map_.push_back({time_, from_place, to_place, cubic});
      time_ += duration * stretch_;
    };
    add(2 * up, from, steady_from, {up, 0, 2 * up});
    add(steady, steady_from, steady_to, {steady, steady, steady});
    add(2 * down, steady_to, to, {down, 2 * down, 0});
    if (move_.position != nullptr && time_ > keys_.times.back()) add_rest(latest());
  }

  Retiming finish(std::shared_ptr<const Course> course) && {
    if (!(time_ > move_.knots.front())) throw TooMuch("The move would take no time. Lower the limits.");
    if (move_.position != nullptr && !course_.stops_at(0)) {
      // The two ends of a closed move differ by rounding at most.
      const std::size_t last = keys_.keys() - 1;
      std::ranges::copy(keys_.value(0), &keys_.values[last * keys_.dimension]);
      keys_.out.set(last, Vector(keys_.out[0]));
    } else if (move_.position != nullptr) {
      add_jump(time_, move_.position->at(move_.knots.back()));
    }
    return {std::move(keys_), TimeMap(std::move(course), std::move(map_), time_)};
  }

 private:
  [[nodiscard]] double pieces() const { return static_cast<double>(course_.pieces()); }
  [[nodiscard]] Vector latest() const { return Vector(keys_.value(keys_.keys() - 1)); }

  void advance(double duration) {
    const double next = time_ + duration;
    if (!(next > time_) || !std::isfinite(next))
      throw TooMuch("The new times are too large for their keys to be told apart. Raise the limits.");
    time_ = next;
  }

  void add_key(double time, const Vector& value, const Vector& velocity) {
    keys_.out.set(keys_.add_key(time, value), velocity);
  }
  void add_rest(const Vector& value) { add_key(time_, value, Vector(value.size())); }

  /// Does nothing if the position is there already.
  void add_jump(double time, const Vector& value) {
    if (!is_jump(latest(), value, course_.length())) return;
    const std::size_t last = keys_.keys() - 1;
    // Only two keys may share a time.
    if (keys_.times[last] == time && keys_.cut[last]) {
      std::ranges::copy(value, &keys_.values[last * keys_.dimension]);
      return;
    }
    add_key(time, value, Vector(value.size()));
    keys_.cut.set(last + 1, true);
  }

  const Course& course_;
  const Move& move_;
  double stretch_;
  double time_;
  TrackSpec keys_;
  std::vector<TimeMap::Piece> map_;
};

Retimer::Retimer(const Move& move, const LimitOptions& options)
    : course_(std::make_shared<const Course>(move, options)), options_(&options) {
  const std::size_t count = course_->pieces();
  std::vector<std::size_t> stops;
  for (std::size_t piece = 0; piece < count; ++piece) {
    if (course_->stops_at(piece)) stops.push_back(piece);
  }
  if (stops.empty()) stops.push_back(0);
  // The last part of a closed move goes on across the seam, to the first stop of the next lap.
  stops.push_back(count + stops.front());
  for (std::size_t k = 1; k < stops.size(); ++k) {
    Part& part = parts_.emplace_back(Part{stops[k - 1], stops[k]});
    if (course_->reading(Gauge::distance, static_cast<double>(part.to)) >
        course_->reading(Gauge::distance, static_cast<double>(part.from)))
      part.run.emplace(*course_, options, part.from, part.to);
    if (options.progress)
      options.progress(static_cast<double>(part.to - stops.front()) / static_cast<double>(count));
  }
}

Retiming Retimer::retiming(double stretch) const {
  const std::size_t count = course_->pieces();
  const Part& last = parts_.back();
  std::size_t seam = 0;
  if (last.run) {
    const std::vector<Station>& stations = last.run->stations();
    seam = static_cast<std::size_t>(
        std::ranges::lower_bound(stations, static_cast<double>(count), {}, &Station::place) -
        stations.begin());
  }

  Writer writer(*course_, stretch);

  if (last.to > count && last.run) writer.add_run(last, seam, last.run->durations().size());
  if (last.to > count && !last.run) writer.add_hold(0, last.to - count);
  for (const Part& part : parts_) {
    if (part.run) writer.add_run(part, 0, &part == &last ? seam : part.run->durations().size());
    if (!part.run) writer.add_hold(part.from, std::min(part.to, count));
  }
  Retiming retiming = std::move(writer).finish(course_);
  if (retiming.position.keys() > options_->most_keys)
    throw TooMuch("The tolerance needs more keys than a track may have. Raise it.");
  return retiming;
}

double Retimer::cost_of_jerk_limit() const {
  double seconds = 0;
  for (const Part& part : parts_) {
    if (part.run) seconds += part.run->cost_of_jerk_limit();
  }
  return seconds;
}

}  // namespace keyrail
