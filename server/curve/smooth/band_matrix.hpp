#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace keyrail {

/// A symmetric, positive definite matrix whose entries are at most `reach` places from the diagonal: three
/// for a cubic spline. In a cyclic one, the band wraps round the corners. Solving takes linear time.
class BandMatrix {
 public:
  enum class Shape : bool { open, cyclic };

  BandMatrix() = default;
  BandMatrix(std::size_t size, Shape shape, std::size_t reach = 3);

  void clear();
  /// An entry of the lower triangle, so `column` is at most `row`.
  double& at(std::size_t row, std::size_t column) { return entries_[diagonals_[row] - (row - column)]; }

  /// Replaces `sides`, which has `width` numbers a row, by the solution. It uses up the matrix.
  void solve(std::span<double> sides, std::size_t width);

 private:
  void factorise();

  std::vector<std::size_t> first_columns_;
  std::vector<std::size_t> diagonals_;  ///< Where each row ends in `entries_`.
  std::vector<double> entries_;
};

}  // namespace keyrail
