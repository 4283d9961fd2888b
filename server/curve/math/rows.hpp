#pragma once

// Samples in bulk are rows of numbers, one row for each time. A fast loop handles the ordinary times, and
// leaves a gap for any other: a row that starts with NaN. The code for a single time then fills the gaps.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>

#include "curve/math/quaternion.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {

/// The first number of a row that is still to be computed.
inline constexpr double kGap = std::numeric_limits<double>::quiet_NaN();

/// How many times a fast loop works on at once: few enough that its arrays stay in the fastest cache.
inline constexpr std::size_t kBlockRows = 256;

/// Room for one block of rows.
template <std::size_t Width>
using RowBlock = std::array<double, Width * kBlockRows>;

/// A block of points with an array for each axis, which SIMD reads faster than rows. It has room for one more
/// vector after the last point.
struct PointColumns {
  alignas(kWidestVector * sizeof(double)) std::array<double, kBlockRows + kWidestVector> x, y, z;

  [[nodiscard]] Vec3 operator[](std::size_t i) const { return {x[i], y[i], z[i]}; }
  void set(std::size_t i, const Vec3& point) {
    x[i] = point.x;
    y[i] = point.y;
    z[i] = point.z;
  }
};

inline Vec3 vec3_row(const double* rows, std::size_t i) {
  return {rows[3 * i], rows[3 * i + 1], rows[3 * i + 2]};
}

inline Quat quat_row(const double* rows, std::size_t i) {
  return {rows[4 * i + 3], rows[4 * i], rows[4 * i + 1], rows[4 * i + 2]};
}

inline void set_row(double* rows, std::size_t i, double number) { rows[i] = number; }

inline void set_row(double* rows, std::size_t i, const Vec3& v) {
  rows[3 * i] = v.x;
  rows[3 * i + 1] = v.y;
  rows[3 * i + 2] = v.z;
}

inline void set_row(double* rows, std::size_t i, const Quat& q) {
  rows[4 * i] = q.x;
  rows[4 * i + 1] = q.y;
  rows[4 * i + 2] = q.z;
  rows[4 * i + 3] = q.w;
}

inline void set_row(double* rows, std::size_t i, const Vector& v) {
  std::ranges::copy(v, rows + i * v.size());
}

/// Replaces each gap in `rows`, which are `width` numbers wide, with at(time).
template <class At>
void fill_gaps(std::span<const double> times, std::size_t width, std::span<double> rows, const At& at) {
  const std::size_t first = count_within(rows.first(times.size() * width), -HUGE_VAL, HUGE_VAL) / width;
  for (std::size_t i = first; i < times.size(); ++i) {
    if (std::isnan(rows[i * width])) [[unlikely]]
      set_row(rows.data(), i, at(times[i]));
  }
}

/// Calls visit(times, rows) for each block of at most kBlockRows times.
template <class Visit>
void for_blocks(std::span<const double> times, std::size_t width, std::span<double> rows,
                const Visit& visit) {
  for (std::size_t first = 0; first < times.size(); first += kBlockRows) {
    const std::size_t count = (std::min)(kBlockRows, times.size() - first);
    visit(times.subspan(first, count), rows.subspan(first * width, count * width));
  }
}

}  // namespace keyrail
