#include "format/anim/anim_curve.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "curve/base/work_watch.hpp"

namespace keyrail::anim {
namespace {

using Cubic = std::array<double, 4>;

/// The polar form of a Bezier. With three equal arguments it is a point of the curve.
double blossom(const Cubic& points, double u, double v, double w) {
  const auto mix = [](double a, double b, double share) { return a + (b - a) * share; };
  const double a = mix(points[0], points[1], u);
  const double b = mix(points[1], points[2], u);
  const double c = mix(points[2], points[3], u);
  return mix(mix(a, b, v), mix(b, c, v), w);
}

Cubic between(const Cubic& points, double u, double v) {
  return {blossom(points, u, u, u), blossom(points, u, u, v), blossom(points, u, v, v),
          blossom(points, v, v, v)};
}

/// The controls in time, as shares of the segment.
Cubic time_controls(const Handles& handles) { return {0, handles.out_weight, 1 - handles.in_weight, 1}; }

/// The Bezier's parameter at a time. Weights of at most 1 keep time rising, so bisection finds it.
double parameter_at(const Segment& segment, double time) {
  const double share = (time - segment.start) / (segment.end - segment.start);
  if (!segment.handles->is_weighted() || share <= 0 || share >= 1) return share;
  const Cubic controls = time_controls(*segment.handles);
  double low = 0;
  double step = 1;
  for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit) {
    step /= 2;
    const double middle = low + step;
    if (blossom(controls, middle, middle, middle) <= share) low = middle;
  }
  return low;
}

bool is_cyclic(Extrapolation mode) { return mode != Extrapolation::hold && mode != Extrapolation::linear; }

}  // namespace

Cubic Segment::controls() const {
  const Handles own = handles.value_or(Handles{chord_slope(), chord_slope()});
  const double duration = end - start;
  return {from, from + own.out * own.out_weight * duration, to - own.in * own.in_weight * duration, to};
}

double Segment::at(double time) const {
  if (time <= start || (from == to && !handles)) return from;
  if (time >= end) return to;
  if (!handles) return from + (to - from) * ((time - start) / (end - start));
  const double u = parameter_at(*this, time);
  return blossom(controls(), u, u, u);
}

std::optional<Segment> Segment::part(double first, double last) const {
  if (first == start && last == end) return *this;
  Segment piece{first, last, at(first), at(last), std::nullopt};
  if (!handles) return piece;
  const double u = parameter_at(*this, first);
  const double v = parameter_at(*this, last);
  Handles own;
  if (handles->is_weighted()) {
    const Cubic shares = between(time_controls(*handles), u, v);
    own.out_weight = (shares[1] - shares[0]) / (shares[3] - shares[0]);
    own.in_weight = (shares[3] - shares[2]) / (shares[3] - shares[0]);
    // A shorter handle is nearly vertical, and its slope would be mostly rounding error.
    constexpr double kLeastWeight = 1e-6;
    const auto is_usable = [](double weight) { return weight >= kLeastWeight && weight <= 1; };
    if (!is_usable(own.out_weight) || !is_usable(own.in_weight)) return std::nullopt;
  }
  const Cubic values = between(controls(), u, v);
  own.out = first == start ? handles->out : (values[1] - values[0]) / (own.out_weight * (last - first));
  own.in = last == end ? handles->in : (values[3] - values[2]) / (own.in_weight * (last - first));
  piece.handles = own;
  return piece;
}

void AnimCurve::reserve(std::size_t keys) {
  times_.reserve(keys);
  values_.reserve(keys);
}

void AnimCurve::add(double time, double value, std::optional<Handles> handles) {
  const std::size_t keys = times_.size();
  if (keys > 0 && time <= times_.back()) {
    if (value == values_.back()) return;
    moves_ = true;
    if (keys > 1 && times_[keys - 2] == times_.back()) {
      values_.back() = value;
      return;
    }
    time = times_.back();
  } else if (keys > 0) {
    const bool is_level = value == values_.back() && (!handles || (handles->out == 0 && handles->in == 0));
    // Baked files have many curves that never change, and two keys are enough for those.
    if (is_level && !moves_ && keys > 1) {
      times_.back() = time;
      return;
    }
    moves_ = moves_ || !is_level;
    if (handles && !is_level) handles_.set(keys - 1, *handles);
  }
  times_.push_back(time);
  values_.push_back(value);
}

double AnimCurve::least_value() const { return values_.empty() ? rest_ : std::ranges::min(values_); }

double AnimCurve::greatest_value() const { return values_.empty() ? rest_ : std::ranges::max(values_); }

Segment AnimCurve::segment(std::size_t key) const {
  return {times_[key], times_[key + 1], values_[key], values_[key + 1], handles_[key]};
}

Segment AnimCurve::segment_at(double time, Side side) const {
  constexpr double kForever = std::numeric_limits<double>::infinity();
  if (!moves_) {
    const double value = values_.empty() ? rest_ : values_.front();
    return {-kForever, kForever, value, value, std::nullopt};
  }
  const auto is_passed = [&](double key_time) {
    return side == Side::leaving ? key_time <= time : key_time < time;
  };
  if (!is_passed(times_.front()))
    return {-kForever, times_.front(), values_.front(), values_.front(), std::nullopt};
  if (is_passed(times_.back()))
    return {times_.back(), kForever, values_.back(), values_.back(), std::nullopt};
  if (is_passed(times_[latest_ + 1])) ++latest_;
  if (!is_passed(times_[latest_]) || is_passed(times_[latest_ + 1]))
    latest_ = static_cast<std::size_t>(std::ranges::partition_point(times_, is_passed) - times_.begin()) - 1;
  return segment(latest_);
}

double AnimCurve::at(double time, Side side) const { return segment_at(time, side).at(time); }

double AnimCurve::cycles_to_cover(const Ending& ending, double seconds) const {
  const double period = times_.back() - times_.front();
  if (!is_cyclic(ending.mode) || seconds <= 0 || period <= 0) return 0;
  return std::min(ending.cycles, std::ceil(seconds / period));
}

double AnimCurve::unrolled_size(double first, double last) const {
  const double cycles =
      cycles_to_cover(before, times_.front() - first) + 1 + cycles_to_cover(after, last - times_.back());
  return cycles * static_cast<double>(times_.size()) + 4;
}

void AnimCurve::add_cycle(const AnimCurve& source, double cycle, Extrapolation mode) {
  const std::vector<double>& times = source.times_;
  const std::size_t last = times.size() - 1;
  const double delay = cycle * (times.back() - times.front());
  const double lift =
      mode == Extrapolation::loop_offset ? cycle * (source.values_.back() - source.values_.front()) : 0;
  const bool runs_back = mode == Extrapolation::ping_pong && std::fmod(cycle, 2) != 0;
  const double first_value = source.values_[runs_back ? last : 0] + lift;
  // A cycle starts where the last one ended, so that rounding leaves no gap and makes no jump.
  if (times_.empty()) {
    add(times.front() + delay, first_value);
  } else if (mode != Extrapolation::loop_offset) {
    add(times_.back(), first_value);
  }
  for (std::size_t key = 0; key < last; ++key) {
    WorkWatch::step();
    Segment next = source.segment(runs_back ? last - 1 - key : key);
    if (runs_back) {
      next.end = times.back() - (next.start - times.front());
      next.to = next.from;
      if (const std::optional<Handles> own = next.handles)
        next.handles = {-own->in, -own->out, own->in_weight, own->out_weight};
    }
    add(next.end + delay, next.to + lift, next.handles);
  }
}

AnimCurve AnimCurve::unrolled(double first, double last) const {
  AnimCurve whole;
  if (before.mode == Extrapolation::linear && first < times_.front()) {
    const Segment edge = segment(0);
    const double slope = edge.handles ? edge.handles->out : edge.chord_slope();
    whole.add(first, edge.from - slope * (edge.start - first));
    whole.add(edge.start, edge.from);
  }
  const auto earlier = static_cast<std::size_t>(cycles_to_cover(before, times_.front() - first));
  const auto later = static_cast<std::size_t>(cycles_to_cover(after, last - times_.back()));
  // Beyond a set number of swings, a curve has its nearest key's value, wherever the last swing ended.
  const auto stops_swinging = [](const Ending& ending, std::size_t cycles) {
    return ending.mode == Extrapolation::ping_pong && ending.cycles == static_cast<double>(cycles);
  };
  if (stops_swinging(before, earlier))
    whole.add(times_.front() - before.cycles * (times_.back() - times_.front()), values_.front());
  for (std::size_t cycle = earlier; cycle > 0; --cycle)
    whole.add_cycle(*this, -static_cast<double>(cycle), before.mode);
  whole.add_cycle(*this, 0, before.mode);
  for (std::size_t cycle = 1; cycle <= later; ++cycle)
    whole.add_cycle(*this, static_cast<double>(cycle), after.mode);
  if (stops_swinging(after, later)) whole.add(whole.times_.back(), values_.back());
  if (after.mode == Extrapolation::linear && last > times_.back()) {
    const Segment edge = segment(times_.size() - 2);
    const double slope = edge.handles ? edge.handles->in : edge.chord_slope();
    whole.add(last, edge.to + slope * (last - edge.end));
  }
  return whole;
}

}  // namespace keyrail::anim
