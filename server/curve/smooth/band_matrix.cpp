// Cholesky's method on the rows' envelope: each row is stored from its first entry that is not zero.

#include "curve/smooth/band_matrix.hpp"

#include <algorithm>
#include <cmath>

namespace keyrail {

BandMatrix::BandMatrix(std::size_t size, Shape shape, std::size_t reach) {
  std::size_t stored = 0;
  for (std::size_t row = 0; row < size; ++row) {
    const bool is_full = row < reach || (shape == Shape::cyclic && row + reach >= size);
    first_columns_.push_back(is_full ? 0 : row - reach);
    stored += row - first_columns_.back() + 1;
    diagonals_.push_back(stored - 1);
  }
  entries_.resize(stored);
}

void BandMatrix::clear() { std::ranges::fill(entries_, 0); }

/// Leaves the factor in place of the matrix, with the reciprocals of its diagonal.
void BandMatrix::factorise() {
  // The full rows of a cyclic matrix fade away, and subnormal numbers are slow.
  constexpr double kFaded = 1e-150;
  // Rounding may eat up a pivot. It is then raised to this share of its entry, which only damps the solution.
  constexpr double kLeastPivot = 1e-14;
  for (std::size_t row = 0; row < diagonals_.size(); ++row) {
    double pivot = at(row, row);
    for (std::size_t column = first_columns_[row]; column < row; ++column) {
      double sum = at(row, column);
      for (std::size_t k = std::max(first_columns_[row], first_columns_[column]); k < column; ++k)
        sum -= at(row, k) * at(column, k);
      sum = std::abs(sum) < kFaded ? 0 : sum * at(column, column);
      at(row, column) = sum;
      pivot -= sum * sum;
    }
    at(row, row) = 1 / std::sqrt(std::max(pivot, kLeastPivot * at(row, row)));
  }
}

void BandMatrix::solve(std::span<double> sides, std::size_t width) {
  factorise();
  const auto subtract = [&](std::size_t from, std::size_t other, double factor) {
    for (std::size_t c = 0; c < width; ++c) sides[from * width + c] -= factor * sides[other * width + c];
  };
  const auto divide = [&](std::size_t row) {
    for (std::size_t c = 0; c < width; ++c) sides[row * width + c] *= at(row, row);
  };
  for (std::size_t row = 0; row < diagonals_.size(); ++row) {
    for (std::size_t column = first_columns_[row]; column < row; ++column)
      subtract(row, column, at(row, column));
    divide(row);
  }
  for (std::size_t row = diagonals_.size(); row-- > 0;) {
    divide(row);
    for (std::size_t column = first_columns_[row]; column < row; ++column)
      subtract(column, row, at(row, column));
  }
}

}  // namespace keyrail
