#pragma once

// The internals of reduce(): a stretch of motion to fit, keys on it, and the least squares that set their
// values and tangents.

#include <array>
#include <span>
#include <vector>

#include "curve/fit/reduce.hpp"

namespace keyrail {

/// A key at one of a stretch's knots. Tangents are in value units per second.
struct FitKey {
  std::size_t knot = 0;
  Vector value;
  Vector in;
  Vector out;
  int sweep = 0;  ///< The sweep of the search that last changed it.
};

/// A run of Bezier pieces with no jump in it that must be kept. Piece i runs from knot i to knot i + 1.
struct Stretch {
  std::size_t dimension = 1;
  Metric metric = Metric::distance;
  double tolerance = 0;
  std::span<const double> times;
  std::span<const double> points;  ///< Four control points per piece.
  std::vector<bool> corners;       ///< For each knot: whether a key there has two tangents.

  [[nodiscard]] std::size_t pieces() const { return times.size() - 1; }
  [[nodiscard]] const double* piece(std::size_t i) const { return &points[4 * i * dimension]; }
  /// Converts a small distance between values to the tolerance's units, which are degrees for quaternions.
  [[nodiscard]] double error_per_unit() const {
    return metric == Metric::rotation ? 2 / kRadiansPerDegree : 1;
  }
  /// Its name in version 0.1.
  [[nodiscard]] double error_a_unit() const { return error_per_unit(); }
  /// The path's own velocity on one side of a knot, or at an end on its only side.
  [[nodiscard]] Vector slope(std::size_t knot, Side side) const;
  /// The key that follows the path most closely near a knot.
  [[nodiscard]] FitKey key_at(std::size_t knot) const;
};

/// Bounds, over all times, the gap between a stretch and the cubic between two keys.
class GapBound {
 public:
  explicit GapBound(const Stretch& stretch);

  /// An upper bound on the gap. It is within a thousandth of the true gap if that lies between `low` and
  /// `high`. Outside that range it may be looser, which saves work.
  double between(const FitKey& from, const FitKey& to, double low, double high);

 private:
  void load_gap(const FitKey& from, const FitKey& to, std::size_t piece);
  [[nodiscard]] double size_of(const double* row) const;
  double refine(std::size_t depth, double low, double high);

  const Stretch& stretch_;
  std::size_t rows_;
  std::vector<double> cubic_;
  std::vector<double> levels_;  ///< The gap's control points, and room for those of its halves at each depth.
};

/// Fits the values and tangents of a few neighbouring keys. The first and last keep their values, and also
/// their tangents unless they are corners, so that the segments beyond them do not change.
class KeyFitter {
 public:
  /// Errors at the samples, in multiples of the tolerance.
  struct Misfit {
    double worst = 0;
    double cost = 0;      ///< The sum of their fourth powers. The worst error dominates it, but all count.
    double weighted = 0;  ///< Their weighted root mean square: a lower bound on the `worst` of any fit.
  };

  explicit KeyFitter(const Stretch& stretch) : stretch_(stretch), bound_(stretch) {}

  /// Plain least squares.
  Misfit solve(std::span<FitKey> keys);
  /// Least squares, reweighted to lower the worst error. Returns whether the result is within the tolerance
  /// at all times.
  bool fit(std::span<FitKey> keys);

 private:
  static constexpr std::size_t kBand = 4;
  /// One entry each for a segment's first value, first tangent, last tangent and last value.
  template <class Value>
  using Four = std::array<Value, kBand>;

  struct Sample {
    Four<double> basis;
    double weight = 1;
    double error = 0;
  };
  struct Segment {
    Four<int> unknowns;   ///< Indices into the equations, or -1 for what is fixed.
    std::size_t end = 0;  ///< One past the index of its last sample.
  };

  void number_unknowns(std::span<const FitKey> keys);
  void take_samples(std::size_t first, std::size_t last);
  Misfit measure(std::span<const FitKey> keys);
  void build_equations();
  void solve_equations();
  void correct(std::span<FitKey> keys);
  bool is_within_tolerance(std::span<const FitKey> keys);

  const Stretch& stretch_;
  GapBound bound_;
  std::vector<Segment> segments_;
  std::vector<Sample> samples_;
  std::vector<double> targets_;
  std::vector<double> residuals_;
  std::size_t unknowns_ = 0;
  std::vector<Four<double>> band_;  ///< Row i holds the columns i, i - 1, ... of the normal equations.
  std::vector<double> corrections_;
};

/// Chooses as few keys as it can that stay within the tolerance, from the first knot to the last.
std::vector<FitKey> place_keys(const Stretch& stretch, const Progress& progress);

}  // namespace keyrail
