#pragma once

// One cubic for a part of a signal, with its error. It is found from values alone, which needs no derivatives
// and so copes with vertical tangents.

#include <vector>

#include "curve/fit/bezier_path.hpp"
#include "curve/fit/piece_error.hpp"

namespace keyrail {

struct FittedPiece {
  double from = 0;
  double to = 0;
  Controls controls;
  double error = 0;  ///< Only a rough figure if it is above the tolerance.
  bool is_held =
      false;  ///< It is too brief for a cubic, so it keeps its first value and need not end on the signal.
};

class PieceFitter {
 public:
  /// The signal must outlive this.
  PieceFitter(const Signal& signal, double tolerance) : signal_(signal), tolerance_(tolerance) {}

  /// `first` is the signal's value at `from`, and `side` is how to read it at `to`.
  FittedPiece fit(double from, const Vector& first, double to, Side side);

  /// How far apart two values are, by the signal's metric.
  [[nodiscard]] double gap(const Vector& a, const Vector& b) const;
  /// The gap that rounding alone can make near a value.
  [[nodiscard]] double rounding(const Vector& value) const;
  /// Negates a quaternion if that brings it nearer to its neighbour. Other values are unchanged.
  [[nodiscard]] Vector with_sign_of(Vector value, const Vector& neighbour) const;

 private:
  /// The signal's value at a share of the piece.
  struct Probe {
    double share = 0;
    Vector value;
  };

  [[nodiscard]] Probe probe(const FittedPiece& piece, std::size_t index) const;
  /// Fills in errors_ for one probe.
  void record_error(const FittedPiece& piece, std::size_t index, const Probe& probe);
  /// The gap that a length in errors_ stands for.
  [[nodiscard]] double as_gap(double length) const;
  [[nodiscard]] double searched_error(const FittedPiece& piece, double floor) const;
  void measure(FittedPiece& piece);

  const Signal& signal_;
  double tolerance_;
  std::vector<ProbedErrors> errors_;  ///< For each component.
};

}  // namespace keyrail
