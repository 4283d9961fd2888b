#pragma once

#include <array>

#include "curve/base/names.hpp"

namespace keyrail {

/// The basis matrix of a uniform cubic. Its rows multiply u^3, u^2, u and 1, and its columns the four control
/// points.
struct Basis {
  std::array<std::array<double, 4>, 4> matrix;

  /// The weight of each control point at u.
  [[nodiscard]] constexpr std::array<double, 4> weights(double u) const {
    std::array<double, 4> sums{};
    for (const auto& row : matrix) {
      for (std::size_t c = 0; c < sums.size(); ++c) sums[c] = sums[c] * u + row[c];
    }
    return sums;
  }
};

/// Hermite's columns are p0, p1, m0 and m1.
inline constexpr auto kBases = choices<Basis>({
    {"hermite", {{{{2, -2, 1, 1}, {-3, 3, -2, -1}, {0, 0, 1, 0}, {1, 0, 0, 0}}}}},
    {"catmull-rom", {{{{-0.5, 1.5, -1.5, 0.5}, {1, -2.5, 2, -0.5}, {-0.5, 0, 0.5, 0}, {0, 1, 0, 0}}}}},
    {"bezier", {{{{-1, 3, -3, 1}, {3, -6, 3, 0}, {-3, 3, 0, 0}, {1, 0, 0, 0}}}}},
    {"b-spline",
     {{{{-1.0 / 6, 0.5, -0.5, 1.0 / 6},
        {0.5, -1, 0.5, 0},
        {-0.5, 0, 0.5, 0},
        {1.0 / 6, 4.0 / 6, 1.0 / 6, 0}}}}},
});

}  // namespace keyrail
