#pragma once

#include <array>
#include <optional>
#include <vector>

#include "surface/mesh/mesh.hpp"

namespace keyrail {

inline constexpr std::size_t kHighestPower = 16;

/// A coefficient times powers of x, y and z.
struct Term {
  double coefficient = 0;
  std::array<std::size_t, 3> powers{};
};

/// Where a polynomial is zero, within a box. Its normals point to where the polynomial is positive.
class Implicit {
 public:
  /// No power may pass kHighestPower, and the box must have a volume. Like terms are added up.
  Implicit(std::span<const Term> terms, const Box3& bounds);

  [[nodiscard]] const Box3& bounds() const { return bounds_; }
  /// None is 0, and they are scaled so that the largest is about 1. There are none if all cancelled.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

  /// How many terms it could have with its highest powers.
  [[nodiscard]] std::size_t dense_size() const {
    return (degrees_[0] + 1) * (degrees_[1] + 1) * (degrees_[2] + 1);
  }

  [[nodiscard]] double value(const Vec3& point) const;
  [[nodiscard]] Vec3 gradient(const Vec3& point) const;
  /// The sum of the terms' sizes, to which the rounding error of `value` is in proportion.
  [[nodiscard]] double magnitude(const Vec3& point) const;
  /// The same polynomial in coordinates that run from -1 to 1 across `cell`.
  [[nodiscard]] std::vector<Term> across(const Box3& cell) const;
  /// The point of the surface that Newton's method reaches from `start` without leaving the bounds, if any.
  [[nodiscard]] std::optional<Vec3> project(const Vec3& start) const;

 private:
  using Powers = std::array<std::array<double, kHighestPower + 1>, 3>;
  [[nodiscard]] Powers powers_of(const Vec3& point) const;

  std::vector<Term> terms_;
  std::array<std::size_t, 3> degrees_{};
  Box3 bounds_;
};

/// Triangles over `resolution` intervals along each side of `box`, closed wherever the surface is. It misses
/// what is smaller than a cell. Throws TooMuch.
Mesh march(const Implicit& surface, const Box3& box, std::size_t resolution, MeshBudget budget);

/// Marches ever more finely, until the middles of all edges and faces are within `tolerance` of the surface.
Meshed march_within(const Implicit& surface, const Box3& box, double tolerance, MeshBudget budget);

inline constexpr std::size_t kDefaultImplicitResolution = 32;

}  // namespace keyrail
