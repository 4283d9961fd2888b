#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <limits>
#include <span>
#include <vector>

namespace keyrail {

/// The Euclidean norm, even where the squares would overflow or vanish.
double norm(std::span<const double> components);

/// What norm() gives for components with this sum of squares, or NaN if a square may have overflowed or
/// vanished. It has no branches, so it vectorises.
inline double plain_norm(double squares) {
  constexpr double kLeastSafe = 1e-280;
  constexpr double kMostSafe = 1e280;
  const double checked = squares > kLeastSafe ? squares : std::numeric_limits<double>::quiet_NaN();
  return std::sqrt(squares < kMostSafe ? checked : std::numeric_limits<double>::quiet_NaN());
}

/// A track's value: any number of components, of which up to four need no allocation.
class Vector {
 public:
  Vector() = default;
  explicit Vector(std::size_t size) : size_(size), large_(size > kInline ? size : 0) {}
  explicit Vector(std::span<const double> components) : Vector(components.size()) {
    for (std::size_t c = 0; c < size_; ++c) data()[c] = components[c];
  }
  Vector(std::initializer_list<double> components)
      : Vector(std::span<const double>(components.begin(), components.size())) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double* data() { return size_ > kInline ? large_.data() : small_.data(); }
  [[nodiscard]] const double* data() const { return size_ > kInline ? large_.data() : small_.data(); }
  [[nodiscard]] double* begin() { return data(); }
  [[nodiscard]] double* end() { return data() + size_; }
  [[nodiscard]] const double* begin() const { return data(); }
  [[nodiscard]] const double* end() const { return data() + size_; }
  double& operator[](std::size_t c) { return data()[c]; }
  double operator[](std::size_t c) const { return data()[c]; }

  [[nodiscard]] bool is_finite() const {
    return std::ranges::all_of(*this, [](double x) { return std::isfinite(x); });
  }

  friend Vector operator+(Vector a, const Vector& b) {
    for (std::size_t c = 0; c < a.size_; ++c) a[c] += b[c];
    return a;
  }
  friend Vector operator-(Vector a, const Vector& b) {
    for (std::size_t c = 0; c < a.size_; ++c) a[c] -= b[c];
    return a;
  }
  friend Vector operator*(Vector a, double factor) {
    for (double& x : a) x *= factor;
    return a;
  }
  friend Vector operator/(Vector a, double divisor) {
    for (double& x : a) x /= divisor;
    return a;
  }
  friend double dot(const Vector& a, const Vector& b) {
    double sum = 0;
    for (std::size_t c = 0; c < a.size_; ++c) sum += a[c] * b[c];
    return sum;
  }
  friend bool operator==(const Vector& a, const Vector& b) { return std::ranges::equal(a, b); }

 private:
  static constexpr std::size_t kInline = 4;
  std::size_t size_ = 0;
  std::array<double, kInline> small_{};
  std::vector<double> large_;
};

/// A track's size: the diagonal of the bounding box of its values, which are rows of `dimension` components.
double extent(std::span<const double> rows, std::size_t dimension);

/// Each angle plus the whole turns that bring it nearest to the same component of `reference`. All in
/// degrees. An angle that is exactly half a turn away stays as it is.
Vector nearest_turn(Vector degrees, const Vector& reference);

/// The distance from a point to the line segment from a to b.
double distance_to_chord(const Vector& point, const Vector& a, const Vector& b);

}  // namespace keyrail
