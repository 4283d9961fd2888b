#include "format/anim/keys.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "curve/fit/plain_keys.hpp"

namespace keyrail::anim {
namespace {

/// Weights that differ by less are the same but for rounding.
constexpr double kSameWeight = 1e-12;
/// A bake is at no lower frame rate than this.
constexpr double kSlowestBake = 23.9;
/// Fitting costs about as much as reading this many numbers, for each curve and each piece that it makes.
constexpr std::size_t kNumbersPerFittedCurve = 2;

/// The tangents of a track's segment.
struct Tangents {
  Vector out;
  Vector in;
  double out_weight = kPlainWeight;
  double in_weight = kPlainWeight;
};

/// Draws a track from start to end.
class Pen {
 public:
  Pen(const Span& span, const Vector& first, Measure measure, Reading& reading)
      : spec_{{.interpolation = Interpolation::linear, .before = span.before, .after = span.after}},
        measure_(measure),
        reading_(reading) {
    add_key(span.start, first);
  }

  [[nodiscard]] double time() const { return spec_.times.back(); }
  [[nodiscard]] Vector value() const { return Vector(spec_.value(last())); }
  [[nodiscard]] Metric metric() const {
    return measure_ == Measure::quaternion ? Metric::rotation : Metric::distance;
  }
  [[nodiscard]] Accuracy accuracy() const {
    return measure_ == Measure::length ? reading_.fit.lengths.accuracy : reading_.fit.angles().accuracy;
  }
  /// A quaternion gets the sign of the latest key.
  [[nodiscard]] double sign_for(const Vector& next) const {
    return measure_ == Measure::quaternion && dot(next, value()) < 0 ? -1 : 1;
  }

  /// After a level segment this makes a step, and otherwise a cut.
  void jump_to(Vector next) {
    next = next * sign_for(next);
    if (next == value()) return;
    if (is_level_) set_scheme(last() - 1, Interpolation::step);
    if (is_level_ || spec_.cut[last()]) {
      std::ranges::copy(next, &spec_.values[last() * spec_.dimension]);
    } else {
      spec_.cut.set(add_key(time(), next), true);
    }
  }

  void line_to(double end, const Vector& next) {
    const Vector signed_next = next * sign_for(next);
    is_level_ = signed_next == value();
    set_scheme(last(), Interpolation::linear);
    add_key(end, signed_next);
  }

  void curve_to(double end, const Vector& next, const Tangents& tangents) {
    is_level_ = false;
    set_scheme(last(), Interpolation::hermite);
    spec_.out.set(last(), tangents.out);
    if (tangents.out_weight != kPlainWeight) spec_.out_weight.set(last(), tangents.out_weight);
    add_key(end, next);
    spec_.in.set(last(), tangents.in);
    if (tangents.in_weight != kPlainWeight) spec_.in_weight.set(last(), tangents.in_weight);
  }

  /// For a stretch in which no curve jumps. `curves` is how many each value is computed from.
  void fit_to(double end, const std::function<Vector(double, Side)>& at, std::size_t curves) {
    const double start = time();
    const auto within = [&](double when, Side /*side*/) {
      return at(when, when < end ? Side::leaving : Side::arriving);
    };
    const BezierPath path = fit_beziers({within, {start, end}, metric()}, accuracy());
    reading_.spend(path.segments() * curves * kNumbersPerFittedCurve);
    for (std::size_t i = 0; i < path.segments(); ++i) {
      const double duration = path.times[i + 1] - path.times[i];
      if (duration <= 0) continue;
      const Controls points = path.controls(i);
      // A rotation can jump where no curve does, as when a blend of two matrices passes through zero.
      if (i > 0) jump_to(points[0]);
      const double sign = sign_for(points[0]);
      const double rate = 3 * sign / duration;
      curve_to(path.times[i + 1], points[3] * sign,
               {(points[1] - points[0]) * rate, (points[3] - points[2]) * rate});
    }
  }

  TrackSpec finish() && { return std::move(spec_); }

 private:
  [[nodiscard]] std::size_t last() const { return spec_.keys() - 1; }

  std::size_t add_key(double when, const Vector& next) {
    WorkWatch::step();
    reading_.check_keys(spec_.keys() + 1);
    reading_.spend(1);
    return spec_.add_key(when, next);
  }

  /// The first segment's scheme becomes the track's, so that most keys need none of their own.
  void set_scheme(std::size_t key, Interpolation scheme) {
    if (key == 0) spec_.settings.interpolation = scheme;
    if (scheme != spec_.scheme(key)) spec_.interpolation.set(key, scheme);
  }

  TrackSpec spec_;
  Measure measure_;
  Reading& reading_;
  bool is_level_ = false;  ///< Whether the latest segment is.
};

/// The span's ends, and the times between them at which some moving curve has a key or a jump.
struct Knots {
  std::vector<double> times;
  std::vector<double> jumps;
  std::size_t moving = 0;  ///< How many curves move.

  Knots(const CurveGroup& curves, const Span& span, Reading& reading) : times{span.start, span.end} {
    for (const CurvePtr* curve : curves) {
      if (!(*curve)->moves()) continue;
      const std::vector<double>& own = (*curve)->times();
      ++moving;
      for (std::size_t key = 1; key < own.size(); ++key) {
        if (own[key] == own[key - 1]) jumps.push_back(own[key]);
      }
      std::vector<double> both;
      std::set_union(times.begin(), times.end(), std::ranges::lower_bound(own, span.start),
                     std::ranges::upper_bound(own, span.end), std::back_inserter(both));
      times = std::move(both);
      reading.check_keys(times.size());
      WorkWatch::step();
    }
    times.erase(std::ranges::unique(times).begin(), times.end());
    std::ranges::sort(jumps);
  }
};

/// Empty if the parts have weights that differ.
std::optional<Tangents> shared_tangents(const std::vector<Segment>& parts) {
  Tangents tangents{Vector(parts.size()), Vector(parts.size())};
  bool has_weights = false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    // Handles that lie along a straight line keep it straight, whatever their weights.
    const Handles own = parts[i].handles.value_or(Handles{parts[i].chord_slope(), parts[i].chord_slope()});
    tangents.out[i] = own.out;
    tangents.in[i] = own.in;
    if (!parts[i].handles) continue;
    const double difference =
        std::abs(own.out_weight - tangents.out_weight) + std::abs(own.in_weight - tangents.in_weight);
    if (has_weights && difference > kSameWeight) return std::nullopt;
    tangents.out_weight = own.out_weight;
    tangents.in_weight = own.in_weight;
    has_weights = true;
  }
  return tangents;
}

Vector blend(const Vector& a, const Vector& b, double share, Measure measure) {
  if (measure != Measure::quaternion) return a + (b - a) * share;
  const Quat start = to_quat(a);
  return to_vector(start * from_rotation_vector(rotation_vector(conjugated(start) * to_quat(b)) * share));
}

/// Whether two keys are near enough to be of a bake, with no frame of the scene between them.
bool are_consecutive(double start, double end, FrameRate rate) {
  constexpr double kFrameSlack = 1e-3;
  const double next_frame = std::floor(start * rate.fps() + kFrameSlack) + 1;
  return (end - start) * kSlowestBake <= 1 && next_frame >= end * rate.fps() - kFrameSlack;
}

/// For each key, whether it is reached as part of a bake: a run of consecutive keys that are evenly spaced.
std::vector<bool> find_bakes(const std::vector<double>& times, FrameRate rate) {
  constexpr std::size_t kShortestBake = 8;
  constexpr double kUnevenShare = 0.01;
  std::vector<bool> is_baked(times.size());
  for (std::size_t first = 1, next = 1; first < times.size(); first = std::max(next, first + 1)) {
    const double step = times[first] - times[first - 1];
    for (next = first; next < times.size() && are_consecutive(times[next - 1], times[next], rate) &&
                       std::abs(times[next] - times[next - 1] - step) <= kUnevenShare * step;)
      ++next;
    for (std::size_t key = first; key < next; ++key) is_baked[key] = next - first >= kShortestBake;
  }
  return is_baked;
}

}  // namespace

TrackSpec merge(const CurveGroup& curves, const Span& span, Measure measure, const std::string& subject,
                Reading& reading) {
  const auto at = [&](double time, Side side) {
    Vector value(curves.size());
    for (std::size_t i = 0; i < curves.size(); ++i) value[i] = (*curves[i])->at(time, side);
    return value;
  };
  const std::vector<double> times = Knots(curves, span, reading).times;
  Pen pen(span, at(span.start, Side::arriving), measure, reading);
  pen.jump_to(at(span.start, Side::leaving));
  std::vector<Segment> parts;
  for (std::size_t knot = 1; knot < times.size(); ++knot) {
    const double start = times[knot - 1];
    const double end = times[knot];
    parts.clear();
    for (const CurvePtr* curve : curves) {
      if (const auto part = (*curve)->segment_at(start, Side::leaving).part(start, end))
        parts.push_back(*part);
    }
    const bool is_whole = parts.size() == curves.size();
    if (is_whole &&
        std::ranges::none_of(parts, [](const Segment& part) { return part.handles.has_value(); })) {
      pen.line_to(end, at(end, Side::arriving));
    } else if (const std::optional<Tangents> tangents = is_whole ? shared_tangents(parts) : std::nullopt) {
      pen.curve_to(end, at(end, Side::arriving), *tangents);
    } else {
      pen.fit_to(end, at, curves.size());
      reading.warn("approximated",
                   "A key has one weight for all its components. Where those of a property differ, keys were "
                   "added to stay within the tolerance",
                   subject);
    }
    pen.jump_to(at(end, Side::leaving));
  }
  return std::move(pen).finish();
}

TrackSpec follow(const Derived& derived, const std::string& subject, Reading& reading) {
  // Evaluating this many curves costs about as much as reading one number.
  constexpr std::size_t kCurvesPerNumber = 8;
  const Knots knots(derived.curves, derived.span, reading);
  reading.spend(knots.times.size() * (derived.curves.size() / kCurvesPerNumber));
  Pen pen(derived.span, derived.at(derived.span.start, Side::arriving), derived.measure, reading);
  const double tolerance = pen.accuracy().tolerance;
  bool cuts_corners = false;
  const std::vector<bool> bakes =
      reading.bake_rate ? find_bakes(knots.times, *reading.bake_rate) : std::vector<bool>(knots.times.size());
  for (std::size_t knot = 0; knot < knots.times.size(); ++knot) {
    const double end = knots.times[knot];
    if (const double start = pen.time(); end > start) {
      const Vector next = derived.at(end, Side::arriving);
      const auto is_near_line = [&](double share) {
        return gap_between(blend(pen.value(), next, share, derived.measure),
                           derived.at(start + share * (end - start), Side::leaving),
                           pen.metric()) <= tolerance / 2;
      };
      // Uneven shares, so that whole turns between two keys are not taken for standing still.
      constexpr std::array kProbes{0.4871, 0.2113, 0.7919, 0.0613, 0.9349};
      const bool is_baked = bakes[knot];
      if (is_baked) cuts_corners = cuts_corners || !is_near_line(kProbes.front());
      if (is_baked || knots.moving == 0 || std::ranges::all_of(kProbes, is_near_line)) {
        pen.line_to(end, next);
      } else {
        pen.fit_to(end, derived.at, derived.curves.size());
      }
    }
    if (std::ranges::binary_search(knots.jumps, end)) pen.jump_to(derived.at(end, Side::leaving));
  }
  if (cuts_corners) {
    reading.warn(
        "approximated",
        "Baked motion is exact on every frame, and goes straight from one frame to the next, where the "
        "file's curves bend a little",
        subject);
  }
  return std::move(pen).finish();
}

std::vector<AnimCurve> curves_of(const TrackSpec& spec) {
  std::vector<AnimCurve> curves(spec.dimension);
  for (std::size_t i = 0; i < spec.dimension; ++i) {
    AnimCurve& curve = curves[i];
    curve.before.mode = spec.settings.before.value_or(Extrapolation::hold);
    curve.after.mode = spec.settings.after.value_or(Extrapolation::hold);
    curve.add(spec.times.front(), spec.value(0)[i]);
    for (std::size_t key = 1; key < spec.keys(); ++key) {
      const Interpolation scheme = spec.cut[key] ? Interpolation::step : spec.scheme(key - 1);
      std::optional<Handles> handles;
      if (scheme == Interpolation::step) curve.add(spec.times[key], spec.value(key - 1)[i]);
      if (scheme == Interpolation::hermite) handles = {spec.out[key - 1][i], spec.in[key][i]};
      curve.add(spec.times[key], spec.value(key)[i], handles);
    }
  }
  return curves;
}

void scale_keys(TrackSpec& spec, const Vector& factor, const Vector& offset) {
  map_rows(spec, [&](Vector row) {
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = row[i] * factor[i] + 0.0;
    return row;
  });
  for (std::size_t i = 0; offset.size() > 0 && i < spec.values.size(); ++i)
    spec.values[i] += offset[i % offset.size()];
}

}  // namespace keyrail::anim
