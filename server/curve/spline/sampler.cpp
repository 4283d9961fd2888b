// When neighbouring times share a segment, each SIMD lane takes one time. Otherwise each lane takes one
// component of a single time. Highway compiles this file once for each instruction set.

#include "curve/spline/sampler.hpp"

#include "curve/base/arguments.hpp"
#include "curve/spline/curve.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curve/spline/sampler.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyrail::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// A template argument for a size that is known only at run time.
constexpr std::size_t kAny = 0;

template <std::size_t Order, std::size_t Dimension, std::size_t Degree>
class Kernel {
 public:
  Kernel(const Curve& curve, std::span<const double> times, std::span<double> out)
      : curve_(curve),
        times_(times.data()),
        count_(times.size()),
        out_(out.data()),
        dimension_(curve.dimension()),
        degree_(curve.degree()) {}

  [[nodiscard]] HWY_INLINE std::size_t run() const {
    const Timeline& timeline = curve_.timeline();
    const IntervalIndex& index = timeline.index();
    const double* breaks = timeline.breaks().data();
    const double* rates = timeline.rates().data();
    const bool is_plain = !timeline.has_eases() && curve_.coefficient_rows().is_contiguous();
    // Null if the segments have eases or lie apart. One test for both keeps scattered times quick.
    const double* plain = is_plain ? curve_.coefficients(0).data() : nullptr;
    const double start = timeline.span().start;
    const double end = timeline.span().end;

    std::size_t i = 0;
    while (i < count_ && times_[i] >= start && times_[i] < end) {
      const std::size_t at = index.find(times_[i]);
      const double* terms = nullptr;
      if (plain != nullptr) [[likely]] {
        terms = plain + at * (degree() + 1) * dimension();
      } else {
        if (timeline.ease(at) != nullptr) break;
        terms = curve_.coefficients(at).data();
      }
      const Segment segment{breaks[at], breaks[at + 1], rates[at], terms};
      if constexpr (Dimension != kAny) {
        if (starts_run(segment, i)) {
          i = sample_run(segment, i);
          continue;
        }
      }
      sample_one(segment, i++);
    }
    return i;
  }

 private:
  struct Segment {
    double from, to, rate;
    const double* terms;
  };
  using Wide = hn::ScalableTag<double>;

  [[nodiscard]] HWY_INLINE std::size_t dimension() const {
    return Dimension == kAny ? dimension_ : Dimension;
  }
  [[nodiscard]] HWY_INLINE std::size_t degree() const { return Degree == kAny ? degree_ : Degree; }

  /// Horner's rule, as in horner(). `term(k)` is the coefficient of the power k.
  template <class Tag, class Term>
  HWY_INLINE hn::Vec<Tag> evaluate(Tag tag, hn::Vec<Tag> u, double rate, const Term& term) const {
    auto sum = term(degree());
    if constexpr (Order > 0) sum = hn::Mul(hn::Set(tag, derivative_factor(degree(), Order)), sum);
    for (std::size_t k = degree(); k-- > Order;) {
      auto next = term(k);
      if constexpr (Order > 0) next = hn::Mul(hn::Set(tag, derivative_factor(k, Order)), next);
      sum = hn::Add(hn::Mul(sum, u), next);
    }
    if constexpr (Order > 0) sum = hn::Mul(sum, hn::Set(tag, rate));
    if constexpr (Order > 1) sum = hn::Mul(sum, hn::Set(tag, rate));
    return sum;
  }

  [[nodiscard]] HWY_INLINE bool starts_run(const Segment& segment, std::size_t i) const {
    const std::size_t lanes = hn::Lanes(Wide{});
    if (i + lanes > count_) return false;
    // This is one comparison rather than two, because on scattered times the CPU would mispredict each of the
    // two half the time.
    const double later = times_[i + lanes / 2];
    return (later - segment.from) * (segment.to - later) > 0;
  }

  /// Samples from i on while the times stay in the segment, and returns where they left it.
  [[nodiscard]] HWY_INLINE std::size_t sample_run(const Segment& segment, std::size_t i) const {
    const Wide tag;
    const std::size_t lanes = hn::Lanes(tag);
    const auto from = hn::Set(tag, segment.from);
    const auto to = hn::Set(tag, segment.to);
    const auto rate = hn::Set(tag, segment.rate);
    // A copy that no store can alias, so that the coefficients stay in registers.
    std::array<double, (Degree == kAny ? kMaxDegree + 1 : Degree + 1) * Dimension> terms;
    std::copy_n(segment.terms, (degree() + 1) * Dimension, terms.begin());

    for (; i + lanes <= count_; i += lanes) {
      const auto time = hn::LoadU(tag, times_ + i);
      const auto u = hn::Mul(hn::Sub(time, from), rate);
      const auto column = [&](std::size_t c) HWY_ATTR {
        return evaluate(tag, u, segment.rate,
                        [&](std::size_t k) HWY_ATTR { return hn::Set(tag, terms[k * Dimension + c]); });
      };
      double* row = out_ + i * Dimension;
      if constexpr (Dimension == 1) hn::StoreU(column(0), tag, row);
      if constexpr (Dimension == 2) hn::StoreInterleaved2(column(0), column(1), tag, row);
      if constexpr (Dimension == 3) hn::StoreInterleaved3(column(0), column(1), column(2), tag, row);
      if constexpr (Dimension == 4)
        hn::StoreInterleaved4(column(0), column(1), column(2), column(3), tag, row);

      const auto inside = hn::And(hn::Ge(time, from), hn::Lt(time, to));
      if (!hn::AllTrue(tag, inside))
        return i + static_cast<std::size_t>(hn::FindFirstTrue(tag, hn::Not(inside)));
    }
    return i;
  }

  HWY_INLINE void sample_one(const Segment& segment, std::size_t i) const {
    const double u = (times_[i] - segment.from) * segment.rate;
    // Storing a whole SIMD vector spills into the next rows, which is harmless as they are written later. The
    // last rows have nowhere to spill, so they are stored one number at a time.
    if ((count_ - i - 1) * dimension() >= Curve::kPadding) [[likely]] {
      sample_row(hn::CappedTag<double, Curve::kPadding>{}, segment, u, out_ + i * dimension());
    } else {
      sample_row(hn::CappedTag<double, 1>{}, segment, u, out_ + i * dimension());
    }
  }

  template <class Tag>
  HWY_INLINE void sample_row(Tag tag, const Segment& segment, double u, double* row) const {
    for (std::size_t c = 0; c < dimension(); c += hn::Lanes(tag)) {
      const auto term = [&](std::size_t k)
                            HWY_ATTR { return hn::LoadU(tag, segment.terms + k * dimension() + c); };
      hn::StoreU(evaluate(tag, hn::Set(tag, u), segment.rate, term), tag, row + c);
    }
  }

  const Curve& curve_;
  const double* times_;
  std::size_t count_;
  double* out_;
  std::size_t dimension_;
  std::size_t degree_;
};

template <std::size_t Order>
std::size_t sample_order(const Curve& curve, std::span<const double> times, std::span<double> out) {
  if (curve.degree() != 3) {
    if constexpr (Order == 0) {
      if (curve.dimension() == 2) return Kernel<Order, 2, kAny>(curve, times, out).run();
      // A camera that follows its subject has such a path.
      if (curve.dimension() == 3 && curve.degree() == 7) return Kernel<Order, 3, 7>(curve, times, out).run();
      if (curve.dimension() == 3) return Kernel<Order, 3, kAny>(curve, times, out).run();
    }
    return Kernel<Order, kAny, kAny>(curve, times, out).run();
  }
  switch (curve.dimension()) {
    case 1:
      return Kernel<Order, 1, 3>(curve, times, out).run();
    case 2:
      return Kernel<Order, 2, 3>(curve, times, out).run();
    case 3:
      return Kernel<Order, 3, 3>(curve, times, out).run();
    case 4:
      return Kernel<Order, 4, 3>(curve, times, out).run();
    default:
      return Kernel<Order, kAny, 3>(curve, times, out).run();
  }
}

std::size_t sample_on_target(const Curve& curve, std::span<const double> times, std::size_t order,
                             std::span<double> out) {
  if (order == 0) return sample_order<0>(curve, times, out);
  return order == 1 ? sample_order<1>(curve, times, out) : sample_order<2>(curve, times, out);
}

}  // namespace
}  // namespace keyrail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyrail {

HWY_EXPORT(sample_on_target);

std::size_t sample_plain(const Curve& curve, std::span<const double> times, std::size_t order,
                         std::span<double> out) {
  check_order(order, kHighestPlainOrder);
  check_output(times.size(), curve.dimension(), out.size());
  return HWY_DYNAMIC_DISPATCH(sample_on_target)(curve, times, order, out);
}

}  // namespace keyrail
#endif
