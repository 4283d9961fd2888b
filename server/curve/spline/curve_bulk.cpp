// A curve at many times. sampler.cpp has the loop for segments with no ease.

#include <algorithm>
#include <array>
#include <cmath>

#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/spline/curve.hpp"
#include "curve/spline/sampler.hpp"

namespace keyrail {
namespace {

template <std::size_t Dimension, std::size_t Order>
void write_cubics(const double* coefficients, std::span<const double> s, double* out) {
  constexpr std::size_t kDegree = 3 - Order;
  std::array<double, (kDegree + 1) * Dimension> terms;
  for (std::size_t i = 0; i < terms.size(); ++i)
    terms[i] = derivative_factor(i / Dimension + Order, Order) * coefficients[Order * Dimension + i];
  simd_for(s.size(), [=](std::size_t i) {
    for (std::size_t c = 0; c < Dimension; ++c)
      out[i * Dimension + c] = horner(&terms[c], Dimension, kDegree, 0, s[i]);
  });
}

/// horner() for one component of any polynomial, a step at a time for all of at most kBlockRows parameters.
void write_component(const double* terms, std::size_t stride, std::size_t degree, std::size_t order,
                     std::span<const double> s, double* out) {
  std::array<double, kBlockRows> sums;
  std::fill_n(sums.begin(), s.size(), derivative_factor(degree, order) * terms[degree * stride]);
  for (std::size_t k = degree; k-- > order;) {
    simd_for(s.size(), [s, sum = sums.data(), term = derivative_factor(k, order) * terms[k * stride]](
                           std::size_t i) { sum[i] = sum[i] * s[i] + term; });
  }
  for (std::size_t i = 0; i < s.size(); ++i) out[i * stride] = sums[i];
}

void repeat_row(const Vector& row, std::span<double> rows) {
  std::ranges::copy(row, rows.begin());
  for (std::size_t done = row.size(); done < rows.size(); done *= 2)
    std::copy_n(rows.begin(), std::min(done, rows.size() - done), &rows[done]);
}

}  // namespace

void Curve::sample_shape(std::size_t segment, std::span<const double> s, std::size_t order,
                         std::span<double> out) const {
  const std::size_t n = dimension();
  check_order(order);
  check_output(s.size(), n, out.size());
  const double* terms = coefficients(segment).data();
  // The commonest sizes: a number, a point, and the direction of a path.
  if (degree() == 3 && n == 1 && order == 0) return write_cubics<1, 0>(terms, s, out.data());
  if (degree() == 3 && n == 3 && order == 0) return write_cubics<3, 0>(terms, s, out.data());
  if (degree() == 3 && n == 3 && order == 1) return write_cubics<3, 1>(terms, s, out.data());
  if (s.size() == 1) return set_row(out.data(), 0, shape(segment, s[0], order));
  for_blocks(s, n, out, [&](std::span<const double> block, std::span<double> rows) {
    for (std::size_t c = 0; c < n; ++c) write_component(terms + c, n, degree(), order, block, &rows[c]);
  });
}

void Curve::sample(std::span<const double> times, std::size_t order, std::span<double> out) const {
  const std::size_t n = dimension();
  check_order(order);
  check_output(times.size(), n, out.size());
  const auto is_held = [&](double time) { return time > span().end && span().after == Extrapolation::hold; };
  std::array<double, kBlockRows> s;
  for (std::size_t i = 0; i < times.size();) {
    if (order <= kHighestPlainOrder) i += sample_plain(*this, times.subspan(i), order, out.subspan(i * n));
    if (i == times.size()) return;
    if (const SegmentRun run = order == 0 ? timeline().first_run(times.subspan(i), s) : SegmentRun{};
        run.count > 0) {
      sample_shape(run.segment, std::span(s).first(run.count), 0, out.subspan(i * n));
      i += run.count;
      continue;
    }
    // A constant track holds at nearly every time, and cameras have many of those, so a held value is
    // computed once.
    const std::size_t count =
        is_held(times[i])
            ? 1 + count_within(times.subspan(i + 1), std::nextafter(span().end, HUGE_VAL), HUGE_VAL)
            : 1;
    repeat_row(at(times[i], order), out.subspan(i * n, count * n));
    i += count;
  }
}

}  // namespace keyrail
