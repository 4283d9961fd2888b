#pragma once

// One cubic for a part of a signal, with its error. It is found from values alone, which needs no derivatives
// and so copes with vertical tangents.

#include <vector>

#include "curve/fit/bulk_function.hpp"
#include "curve/fit/piece_error.hpp"

namespace keyrail {

struct FittedPiece {
  double from = 0;
  double to = 0;
  Controls controls;
  double error = 0;  ///< Only a rough figure if it is above the tolerance.
  /// It is too brief for a cubic, so it keeps its first value and need not end on the signal.
  bool is_held = false;
};

class PieceFitter {
 public:
  /// The signal must outlive this.
  PieceFitter(const Signal& signal, double tolerance)
      : signal_(signal), bulk_(signal.at.target<BulkFunction>()), tolerance_(tolerance) {}

  /// `first` is the signal's value at `from`, and `side` is how to read it at `to`.
  FittedPiece fit(double from, const Vector& first, double to, Side side);

  /// How far apart two values are, by the signal's metric.
  [[nodiscard]] double gap(const Vector& a, const Vector& b) const;
  /// The gap that rounding alone can make near a value.
  [[nodiscard]] double rounding(const Vector& value) const;
  /// Negates a quaternion if that brings it nearer to its neighbour. Other values are unchanged.
  [[nodiscard]] Vector with_sign_of(Vector value, const Vector& neighbour) const;

 private:
  /// Fills in shares_ and values_.
  void probe(const FittedPiece& piece, Side side);
  [[nodiscard]] Vector probed(std::size_t index) const;
  /// Fills in errors_ for one probe.
  void record_error(const FittedPiece& piece, std::size_t index);
  /// The gap that a length in errors_ stands for.
  [[nodiscard]] double as_gap(double length) const;
  [[nodiscard]] double searched_error(const FittedPiece& piece, double floor) const;
  void measure(FittedPiece& piece);

  const Signal& signal_;
  const BulkFunction* bulk_;  ///< Null if the signal can only be asked for one time.
  double tolerance_;
  // Of the latest piece.
  std::array<double, kErrorProbes> shares_{};
  std::vector<double> values_;        ///< A row for each probe, and one for the piece's end.
  std::vector<ProbedErrors> errors_;  ///< For each component.
};

}  // namespace keyrail
