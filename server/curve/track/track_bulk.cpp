// A track at many times, with the bits that asking for one time gives.

#include "curve/base/arguments.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/track/track.hpp"

namespace keyrail {

void Track::sample(std::span<const double> times, std::size_t order, std::span<double> out) const {
  const std::size_t n = dimension();
  check_order(order);
  check_output(times.size(), n, out.size());
  if (is_keyed()) {
    curve_.sample(times, order, out);
    if (!beyond_) return;
    for (std::size_t i = count_within(times, span().start, span().end); i < times.size(); ++i) {
      if (is_beyond(times[i])) set_row(out.data(), i, beyond_(times[i], order, Side::leaving));
    }
  } else if (order == 0) {
    journey_.sample_runs(times, n, out, [this](std::size_t segment, std::span<const double> s, double* rows) {
      curve_.sample_shape(segment, s, 0, {rows, s.size() * dimension()});
    });
    fill_gaps(times, n, out, [this](double time) { return at(time); });
  } else {
    for (std::size_t i = 0; i < times.size(); ++i) set_row(out.data(), i, at(times[i], order));
  }
}

void Track::sample_directions(std::span<const double> times, std::span<double> out) const {
  const std::size_t n = dimension();
  const auto write_tangents = [this](std::size_t segment, std::span<const double> s, double* rows) {
    curve_.sample_shape(segment, s, 1, {rows, 3 * s.size()});
    simd_for(s.size(), [rows, least = resting_speed(curve_, segment)](std::size_t i) {
      const Vec3 slope = vec3_row(rows, i);
      const double speed = plain_norm(slope.x * slope.x + slope.y * slope.y + slope.z * slope.z);
      set_row(rows, i, slope / (speed > least ? speed : kGap));
    });
  };
  if (n == 3) {
    journey_.sample_runs(times, n, out, write_tangents);
  } else {
    check_output(times.size(), n, out.size());
    std::ranges::fill(out.first(times.size() * n), kGap);
  }
  fill_gaps(times, n, out, [this](double time) { return direction(time); });
}

}  // namespace keyrail
