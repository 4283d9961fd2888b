#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

#include "curve/track/legs.hpp"

namespace keyrail {

/// How much distance a segment's shape covers for each unit of s.
struct SegmentSpeed {
  std::function<double(double)> at;
  bool is_steady = false;  ///< The same for every s, as on a straight line.
  /// The local minima of speed inside (0, 1), in order. Speed can have a kink only there.
  std::vector<double> dips;
};

/// A leg's length by adaptive quadrature, to about 1e-13 of itself.
double leg_length(const Leg& leg, const SegmentSpeed& speed);

/// The inverse of one leg's arc length: s as a piecewise polynomial in distance, accurate to 1e-11 of the
/// leg's length. Each piece is an Arc.
class LegTable {
 public:
  LegTable(const Leg& leg, SegmentSpeed speed, double length);

  /// `distance` counts from the leg's start.
  [[nodiscard]] double parameter(double distance) const {
    const std::size_t i = arc_at(distance);
    return arcs_[i].parameter(distance - starts_[i]);
  }
  /// Replaces each distance with its parameter(). This is fastest when they are sorted.
  void to_parameters(std::span<double> distances) const;
  [[nodiscard]] double distance(double s) const;

 private:
  static constexpr std::size_t kTerms = 12;

  /// Near a point of zero speed, s varies as the square root of distance. An arc that ends at one is a
  /// polynomial in that root.
  enum class Rest : std::uint8_t { none, at_start, at_end };

  struct Arc {
    std::array<double, kTerms> terms{};  ///< The coefficients of s as a polynomial in variable().
    double s0 = 0;
    double length = 0;
    double scale = 0;  ///< 1 / length.
    Rest rest = Rest::none;

    /// Maps a distance along the arc to the range from -1 to 1.
    [[nodiscard]] double variable(double distance) const {
      if (rest == Rest::none) return 2 * distance * scale - 1;
      if (rest == Rest::at_start) return 2 * std::sqrt(distance * scale) - 1;
      return distance < length ? 1 - 2 * std::sqrt((length - distance) * scale) : 1;
    }
    /// Uses Estrin's scheme, whose multiplications the CPU can do in parallel.
    [[nodiscard]] double parameter(double distance) const {
      const double x = variable(distance);
      const double x2 = x * x;
      const double x4 = x2 * x2;
      const auto four = [&](std::size_t k) {
        return (terms[k] + terms[k + 1] * x) + (terms[k + 2] + terms[k + 3] * x) * x2;
      };
      return four(0) + (four(4) + four(8) * x4) * x4;
    }
  };

  [[nodiscard]] std::size_t arc_at(double distance) const {
    std::size_t low = 0;
    for (std::size_t count = starts_.size(); count > 1; count -= count / 2) {
      low += distance >= starts_[low + count / 2] ? count / 2 : 0;
    }
    return low;
  }
  void add_arcs(double s0, double s1, int depth);
  /// Fits the arc's polynomial, and returns its largest error as a distance.
  double fit(Arc& arc, double s1) const;

  SegmentSpeed speed_;
  double length_;
  double heading_;
  std::vector<double> starts_;  ///< The distance at which each arc starts.
  std::vector<Arc> arcs_;
};

}  // namespace keyrail
