#include "curve/math/vector.hpp"

namespace keyrail {

double norm(std::span<const double> components) {
  double squares = 0;
  for (const double x : components) squares += x * x;
  if (const double plain = plain_norm(squares); !std::isnan(plain) || std::isnan(squares)) return plain;

  double largest = 0;
  for (const double x : components) largest = std::max(largest, std::abs(x));
  if (largest == 0 || std::isinf(largest)) return largest;
  squares = 0;
  for (const double x : components) squares += (x / largest) * (x / largest);
  return largest * std::sqrt(squares);
}

double extent(std::span<const double> rows, std::size_t dimension) {
  if (rows.empty()) return 0;
  Vector low(rows.first(dimension));
  Vector high = low;
  for (std::size_t row = 0; row < rows.size(); row += dimension) {
    for (std::size_t c = 0; c < dimension; ++c) {
      low[c] = std::min(low[c], rows[row + c]);
      high[c] = std::max(high[c], rows[row + c]);
    }
  }
  return norm(high - low);
}

Vector nearest_turn(Vector degrees, const Vector& reference) {
  for (std::size_t c = 0; c < degrees.size(); ++c) {
    const double gap = reference[c] - degrees[c];
    if (std::abs(gap) > 180) degrees[c] += 360 * std::round(gap / 360);
  }
  return degrees;
}

double distance_to_chord(const Vector& point, const Vector& a, const Vector& b) {
  const Vector chord = b - a;
  const double length = norm(chord);
  if (length == 0) return norm(point - a);
  const Vector direction = chord / length;
  return norm(point - a - direction * std::clamp(dot(point - a, direction), 0.0, length));
}

}  // namespace keyrail
