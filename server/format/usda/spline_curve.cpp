// A spline as a curve. What a curve cannot say, such as an inner loop, is first turned into knots.

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "curve/fit/bezier_path.hpp"
#include "format/anim/endings.hpp"
#include "format/usda/spline.hpp"
#include "format/usda/values.hpp"

namespace keyrail::usda {
namespace {

using anim::AnimCurve;
using Knots = std::vector<Knot>;

bool is_loop(const Beyond& beyond) {
  return beyond.mode != Extrapolation::hold && beyond.mode != Extrapolation::linear;
}

bool jumps(const Knot& knot) { return knot.pre_value != knot.value; }

double chord_slope(const Knot& from, const Knot& to) {
  return (to.pre_value - from.value) / (to.time - from.time);
}

Knot moved(Knot knot, double delay, double lift) {
  knot.time += delay;
  knot.pre_value += lift;
  knot.value += lift;
  return knot;
}

/// Maya's Auto Ease: level at a peak, and otherwise a blend of the two chords that cannot overshoot.
double eased_slope(const Knot& previous, const Knot& knot, const Knot& next) {
  const double arriving = chord_slope(previous, knot);
  const double leaving = chord_slope(knot, next);
  if (arriving * leaving <= 0 || jumps(knot) || previous.blend == Blend::none || knot.blend == Blend::none)
    return 0;
  const double u = (knot.time - previous.time) / (next.time - previous.time) - 0.5;
  const double slope = std::lerp(arriving, leaving, 0.5 + u * (0.5 + 2 * u * u));
  const double steepest = 3 * std::min(std::abs(arriving), std::abs(leaving));
  return std::clamp(slope, -steepest, steepest);
}

void compute_automatic_tangents(Knots& knots) {
  for (std::size_t i = 0; i < knots.size(); ++i) {
    Knot& knot = knots[i];
    const Knot& previous = knots[i > 0 ? i - 1 : i];
    const Knot& next = knots[std::min(i + 1, knots.size() - 1)];
    const double slope = &previous == &knot || &next == &knot ? 0 : eased_slope(previous, knot, next);
    if (knot.pre.is_automatic) knot.pre = {(knot.time - previous.time) / 3, slope};
    if (knot.post.is_automatic) knot.post = {(next.time - knot.time) / 3, slope};
  }
}

/// Like USD, this ignores a loop that has no knot at its start. A copy of that knot ends the last repeat.
void apply_inner_loop(const InnerLoop& loop, Knots& knots, anim::Reading& reading) {
  const auto first = std::ranges::find(knots, loop.start, &Knot::time);
  const double period = loop.end - loop.start;
  if (first == knots.end() || period <= 0 || loop.copies_before + loop.copies_after == 0) return;
  const std::span<const Knot> repeated(first, std::ranges::lower_bound(knots, loop.end, {}, &Knot::time));
  const double copies = loop.copies_before + 1 + loop.copies_after;
  reading.expect_keys(copies * static_cast<double>(repeated.size()));
  Knots all(knots.begin(),
            std::ranges::lower_bound(knots, loop.start - loop.copies_before * period, {}, &Knot::time));
  for (double copy = -loop.copies_before; copy <= loop.copies_after; ++copy) {
    WorkWatch::step();
    for (const Knot& knot : repeated) all.push_back(moved(knot, copy * period, copy * loop.value_offset));
  }
  all.push_back(moved(*first, (loop.copies_after + 1) * period, (loop.copies_after + 1) * loop.value_offset));
  all.insert(all.end(), std::ranges::upper_bound(knots, all.back().time, {}, &Knot::time), knots.end());
  knots = std::move(all);
}

/// The same curve with time running backwards. All its segments must be lines or curves.
Knots mirrored(Knots knots) {
  std::ranges::reverse(knots);
  for (std::size_t i = 0; i < knots.size(); ++i) {
    Knot& knot = knots[i];
    knot = {-knot.time,
            knot.value,
            knot.pre_value,
            {knot.post.width, -knot.post.slope},
            {knot.pre.width, -knot.pre.slope},
            knots[std::min(i + 1, knots.size() - 1)].blend};
  }
  return knots;
}

/// Appends a copy that starts at the last knot, which takes the first's side towards later times.
void append_cycle(Knots& knots, const Knots& cycle, double lift) {
  WorkWatch::step();
  const double delay = knots.back().time - cycle.front().time;
  knots.back().value = cycle.front().value + lift;
  knots.back().post = cycle.front().post;
  knots.back().blend = cycle.front().blend;
  for (std::size_t i = 1; i < cycle.size(); ++i) knots.push_back(moved(cycle[i], delay, lift));
}

/// Appends a segment in seconds. A key's weight is at most 1, but USD's tangents may be wider. So such a
/// segment is split where it is steepest, which leaves no weight above 1.
void add_bezier(AnimCurve& curve, const anim::Segment& segment) {
  anim::Handles handles = *segment.handles;
  double& out = handles.out_weight;
  double& in = handles.in_weight;
  // Tangents so wide that the curve would run back in time are shortened in proportion, as USD does.
  constexpr double kMarginFromVertical = 1e-5;
  if (const double excess = out + in - std::sqrt(out * in);
      std::max(out, in) > 1 && excess > 1 - kMarginFromVertical) {
    out *= (1 - kMarginFromVertical) / excess;
    in *= (1 - kMarginFromVertical) / excess;
  }
  if (std::max(out, in) <= 1) {
    curve.add(segment.end, segment.to, handles);
    return;
  }
  const double duration = segment.end - segment.start;
  const Controls whole{
      Vector{0, segment.from}, Vector{out * duration, segment.from + out * duration * handles.out},
      Vector{(1 - in) * duration, segment.to - in * duration * handles.in}, Vector{duration, segment.to}};
  const auto [early, late] = split_bezier(whole, (2 * out + in - 1) / (3 * (out + in) - 2));
  const Vector arriving = early[3] - early[2];
  const double steepest = arriving[1] / arriving[0];
  const double first = early[3][0];
  const double second = duration - first;
  curve.add(segment.start + first, early[3][1],
            anim::Handles{handles.out, steepest, std::min(1.0, early[1][0] / first), arriving[0] / first});
  curve.add(segment.end, segment.to,
            anim::Handles{steepest, handles.in, (late[1][0] - first) / second,
                          std::min(1.0, (duration - late[2][0]) / second)});
}

class Converter {
 public:
  Converter(Spline spline, const Stage& stage, std::optional<double> fallback, const std::string& subject)
      : spline_(std::move(spline)),
        knots_(spline_.knots),
        stage_(stage),
        fallback_(fallback),
        subject_(subject) {}

  AnimCurve run() && {
    compute_automatic_tangents(knots_);
    apply_inner_loop(spline_.loop, knots_, stage_.reading);
    End before = settle(spline_.before, true);
    End after = settle(spline_.after, false);
    // Adding knots at one end would change the period of a loop at the other.
    if (before.needs_knots || after.needs_knots) {
      for (End* end : {&before, &after}) end->needs_knots = end->needs_knots || is_loop(end->beyond);
    }
    straighten_holds();
    Knots early_cycle = cycle_of(before, true);
    const double rate = stage_.codes_per_second;
    if (after.needs_knots) extend(after, cycle_of(after, false), stage_.range.end * rate);
    if (before.needs_knots) {
      knots_ = mirrored(std::move(knots_));
      before.step = -before.step;
      extend(before, mirrored(std::move(early_cycle)), -stage_.range.start * rate);
      knots_ = mirrored(std::move(knots_));
    }
    AnimCurve curve = in_seconds();
    curve.before.mode = before.beyond.mode;
    curve.after.mode = after.beyond.mode;
    return curve;
  }

 private:
  struct End {
    Beyond beyond;
    double step = 0;  ///< How much the value grows: per time code on a line, and per cycle in a loop.
    bool needs_knots = false;  ///< Whether none of a curve's own endings does the same.
  };

  [[nodiscard]] End settle_line(const Beyond& beyond, bool is_first) const {
    double own = 0;
    bool has_handle = true;
    if (knots_.size() > 1 && !jumps(is_first ? knots_.front() : knots_.back())) {
      const Knot& from = knots_[is_first ? 0 : knots_.size() - 2];
      const Knot& to = knots_[is_first ? 1 : knots_.size() - 1];
      const Tangent& inward = is_first ? from.post : to.pre;
      if (from.blend == Blend::linear) own = chord_slope(from, to);
      if (from.blend == Blend::curve) own = inward.slope;
      has_handle = from.blend != Blend::curve || spline_.is_hermite || inward.width > 0;
    }
    const double slope = beyond.slope.value_or(own);
    return slope == 0 ? End{} : End{beyond, slope, slope != own || !has_handle};
  }

  [[nodiscard]] End settle(const Beyond& beyond, bool is_first) const {
    if (beyond.mode == Extrapolation::linear) return settle_line(beyond, is_first);
    if (!is_loop(beyond)) return {beyond, 0, beyond.is_blocked};
    const Knot& near = is_first ? knots_.front() : knots_.back();
    const Knot& far = is_first ? knots_.back() : knots_.front();
    const auto boundary = std::ranges::find(knots_, beyond.boundary.value_or(far.time), &Knot::time);
    if (boundary == knots_.end()) return {{.is_blocked = true}, 0, true};
    if (boundary->time == near.time) return {};
    const double step = is_first ? boundary->pre_value - near.pre_value : near.value - boundary->value;
    return {beyond, step, boundary->time != far.time || jumps(near) || jumps(far)};
  }

  /// A held or blocked segment is a level line with a jump after it.
  void straighten_holds() {
    for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
      Knot& knot = knots_[i];
      if (knot.blend == Blend::none) block(knot);
      if (knot.blend != Blend::held && knot.blend != Blend::none) continue;
      knot.blend = Blend::linear;
      knots_[i + 1].pre_value = knot.value;
    }
  }

  void block(Knot& knot) {
    warn_of_block(stage_, fallback_.has_value(), subject_);
    knot.value = fallback_.value_or(knot.value);
  }

  /// The knots that a loop at one end repeats.
  [[nodiscard]] Knots cycle_of(const End& end, bool is_first) const {
    if (!end.needs_knots || !is_loop(end.beyond)) return {};
    if (!end.beyond.boundary) return knots_;
    const auto boundary = std::ranges::find(knots_, *end.beyond.boundary, &Knot::time);
    return is_first ? Knots(knots_.begin(), boundary + 1) : Knots(boundary, knots_.end());
  }

  /// Adds knots after the last. A loop repeats `cycle` until it passes the time `until`.
  void extend(End& end, const Knots& cycle, double until) {
    const double last = knots_.back().time;
    if (end.beyond.is_blocked) {
      // The value at the last knot itself still counts.
      knots_.back().blend = Blend::linear;
      knots_.push_back({last + kJumpCodes, knots_.back().value, knots_.back().value});
      block(knots_.back());
    } else if (!is_loop(end.beyond)) {
      knots_.back().blend = Blend::linear;
      knots_.push_back({last + 1, knots_.back().value + end.step, knots_.back().value + end.step});
    } else {
      const Extrapolation mode = std::exchange(end.beyond.mode, Extrapolation::hold);

      const Knots backwards = mirrored(cycle);
      const double cycles = std::max(1.0, std::ceil((until - last) / (last - cycle.front().time)));
      stage_.reading.expect_keys(cycles * static_cast<double>(cycle.size()));
      for (std::size_t i = 1; static_cast<double>(i) <= cycles; ++i) {
        append_cycle(knots_, mode == Extrapolation::ping_pong && i % 2 == 1 ? backwards : cycle,
                     mode == Extrapolation::loop_offset ? static_cast<double>(i) * end.step : 0);
      }
      anim::warn_of_cut_ending(subject_, stage_.reading);
    }
  }

  [[nodiscard]] AnimCurve in_seconds() const {
    const double rate = stage_.codes_per_second;
    AnimCurve curve;
    curve.add(knots_.front().time / rate, knots_.front().pre_value);
    curve.add(knots_.front().time / rate, knots_.front().value);
    for (std::size_t i = 1; i < knots_.size(); ++i) {
      WorkWatch::step();
      const Knot& from = knots_[i - 1];
      const Knot& to = knots_[i];
      if (from.blend == Blend::curve && to.time > from.time) {
        anim::Handles handles{from.post.slope * rate, to.pre.slope * rate};
        if (!spline_.is_hermite) {
          handles.out_weight = weight_of(from.post, to.time - from.time);
          handles.in_weight = weight_of(to.pre, to.time - from.time);
        }
        add_bezier(curve, {from.time / rate, to.time / rate, from.value, to.pre_value, handles});
      } else {
        curve.add(to.time / rate, to.pre_value);
      }
      curve.add(to.time / rate, to.value);
    }
    return curve;
  }

  /// A width that is a third but for rounding needs no weight.
  static double weight_of(const Tangent& tangent, double duration) {
    constexpr double kRounding = 1e-12;
    const double weight = tangent.width / duration;
    return std::abs(weight - anim::kPlainWeight) < kRounding ? anim::kPlainWeight : weight;
  }

  Spline spline_;
  Knots& knots_;
  const Stage& stage_;
  std::optional<double> fallback_;
  const std::string& subject_;
};

}  // namespace

std::optional<AnimCurve> read_spline(const Stage& stage, std::string_view text,
                                     std::optional<double> fallback, const std::string& subject) {
  Spline spline = parse_spline(stage, text);
  if (spline.knots.empty()) return std::nullopt;
  return Converter(std::move(spline), stage, fallback, subject).run();
}

}  // namespace keyrail::usda
