// Turns keys into polynomial segments.

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "curve/spline/curve.hpp"
#include "curve/spline/slopes.hpp"

namespace keyrail {
namespace {

constexpr double kThird = 1.0 / 3;
/// Weights this close to a third are the default, and need no ease.
constexpr double kSameWeight = 1e-15;

void write_difference(const Links& links, std::size_t link, double* out) {
  std::ranges::transform(links.end_value(link), links.spec().value(link), out, std::minus{});
}

/// One end of a cubic: its derivative by s is `direction` times `factor`.
struct Handle {
  std::span<const double> direction;
  double factor = 1;
  double weight = kThird;
};

class Compiler {
 public:
  explicit Compiler(const TrackSpec& spec)
      : spec_(spec),
        links_(spec),
        slopes_(links_, write_difference, spec.dimension),
        timeline_(links_.outline()) {
    timeline_.breaks.reserve(links_.size() + 2);
    coefficients_.reserve((links_.size() + 1) * 4 * spec.dimension + Curve::kPadding);
  }

  Curve run() && {
    const std::span<const double> last =
        links_.size() == 0 ? spec_.value(0) : links_.end_value(links_.size() - 1);
    const double end = links_.size() == 0 ? spec_.times.front() : links_.end(links_.size() - 1);
    for (std::size_t link = 0; link < links_.size(); ++link) {
      if (links_.duration(link) > 0 || link == 0) add_link(link);
    }
    if (links_.size() == 0 || links_.is_cut(links_.size() - 1)) begin_segment(end, last);
    timeline_.breaks.push_back(end);
    if (!timeline_.eases.empty()) timeline_.eases.resize(timeline_.breaks.size() - 1);
    return Curve({Timeline(std::move(timeline_)), spec_.dimension, 3, std::move(coefficients_), Vector(last),
                  is_local_ && !spec_.settings.closed});
  }

 private:
  /// Starts a segment with a constant value, and returns its coefficients for the caller to add to.
  double* begin_segment(double time, std::span<const double> value) {
    timeline_.breaks.push_back(time);
    coefficients_.resize(coefficients_.size() + 4 * spec_.dimension);
    double* terms = &coefficients_[coefficients_.size() - 4 * spec_.dimension];
    std::ranges::copy(value, terms);
    return terms;
  }

  void ease_segment(EasePtr ease) {
    timeline_.eases.resize(timeline_.breaks.size());
    timeline_.eases.back() = std::move(ease);
  }

  void add_link(std::size_t link) {
    double* terms = begin_segment(links_.start(link), spec_.value(link));
    const SchemeInfo& scheme = scheme_info(links_.scheme(link));
    is_local_ = is_local_ && scheme.is_local;
    switch (scheme.shape) {
      case SegmentShape::hold:
        break;
      case SegmentShape::hold_nearest: {
        const double middle = links_.start(link) + links_.duration(link) / 2;
        if (middle > links_.start(link) && middle < links_.end(link))
          begin_segment(middle, links_.end_value(link));
        break;
      }
      case SegmentShape::line:
        write_difference(links_, link, terms + spec_.dimension);
        break;
      case SegmentShape::eased_line: {
        write_difference(links_, link, terms + spec_.dimension);
        const EasePtr ease = spec_.ease[link].value_or(spec_.settings.ease);
        ease_segment(ease ? ease : named_eases().front().ease);
        break;
      }
      case SegmentShape::cubic:
        add_cubic(link, terms);
        break;
    }
  }

  void add_cubic(std::size_t link, double* terms) {
    const Handle out = handle(link, Side::leaving);
    const Handle in = handle(link, Side::arriving);
    const std::size_t n = spec_.dimension;
    write_difference(links_, link, terms + n);
    for (std::size_t c = 0; c < n; ++c) {
      // Written as each end's departure from the chord, so that a straight run stays exactly straight.
      const double chord = terms[n + c];
      const double first = out.direction[c] * out.factor;
      const double last = in.direction[c] * in.factor;
      terms[n + c] = first;
      terms[2 * n + c] = 2 * (chord - first) + (chord - last);
      terms[3 * n + c] = (first - chord) + (last - chord);
    }
    if (std::abs(out.weight - kThird) + std::abs(in.weight - kThird) > kSameWeight) {
      ease_segment(bezier_ease(out.weight, kThird, 1 - in.weight, 1 - kThird));
    }
  }

  Handle handle(std::size_t link, Side side) {
    const bool leaving = side == Side::leaving;
    const std::size_t key = leaving ? link : links_.target(link);
    const Interpolation scheme = links_.scheme(link);
    std::span<const double> slope = links_.setting(leaving ? spec_.out : spec_.in, key);
    double weight = kThird;
    if (has_handles(scheme)) {
      weight = links_.setting(leaving ? spec_.out_weight : spec_.in_weight, key).value_or(kThird);
      const auto offset = links_.setting(leaving ? spec_.out_handle : spec_.in_handle, key);
      if (scheme_info(scheme).takes_handle_offsets && !offset.empty()) {
        return {offset, (leaving ? 3 : -3) / std::max(weight, 1.0), std::min(weight, 1.0)};
      }
      if (slope.empty()) slope = links_.setting(leaving ? spec_.in : spec_.out, key);
      weight = std::min(weight, 1.0);
    }
    if (slope.empty()) slope = leaving ? slopes_.leaving(link) : slopes_.reaching(link);
    return {slope, 3 * weight * links_.duration(link), weight};
  }

  const TrackSpec& spec_;
  Links links_;
  ComputedSlopes slopes_;
  Timeline::Parts timeline_;
  std::vector<double> coefficients_;
  bool is_local_ = true;
};

[[noreturn]] void refuse_overflow(const TrackSpec& spec, const Curve& curve) {
  std::size_t segment = 0;
  while (std::isfinite(curve.magnitude(segment))) ++segment;
  const double time = curve.timeline().breaks()[segment];
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(spec.times, time) - spec.times.begin());
  constexpr double kTooFast = 1e100;
  const bool too_close = curve.timeline().rates()[segment] > kTooFast;
  throw SpecError("overflow", {std::min(next, spec.keys() - 1), too_close ? "time" : "value"},
                  "The curve overflows after time " + number_text(time) +
                      (too_close ? ": its keys are too close together. Move them apart, or make a cut."
                                 : ": its values or tangents are too large. Scale them down."));
}

}  // namespace

Curve compile_curve(const TrackSpec& spec) {
  Curve curve = Compiler(spec).run();
  if (!std::isfinite(curve.magnitude())) refuse_overflow(spec, curve);
  if (!curve.last_value().is_finite()) {
    throw SpecError("overflow", {spec.keys() - 1, "value"}, "The last key's value must be finite.");
  }
  return curve;
}

}  // namespace keyrail
