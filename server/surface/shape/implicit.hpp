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
  /// No power may exceed kHighestPower, and the box must have a volume. Terms with the same powers are added
  /// up.
  Implicit(std::span<const Term> terms, const Box3& bounds);

  [[nodiscard]] const Box3& bounds() const { return bounds_; }
  /// No coefficient is 0, and they are scaled so that the largest is about 1. Empty if all the terms
  /// cancelled.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

  /// The number of terms in a dense polynomial with the same highest powers.
  [[nodiscard]] std::size_t dense_size() const {
    return (degrees_[0] + 1) * (degrees_[1] + 1) * (degrees_[2] + 1);
  }

  [[nodiscard]] double value(const Vec3& point) const;
  [[nodiscard]] Vec3 gradient(const Vec3& point) const;
  /// The sum of the terms' absolute values. The rounding error of value() is proportional to it.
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

/// Meshes the surface on a grid with `resolution` intervals along each side of `box`. The mesh is closed
/// wherever the surface is. Features smaller than a cell may be missed. Throws TooMuch.
Mesh march(const Implicit& surface, const Box3& box, std::size_t resolution, MeshBudget budget);

/// Meshes on ever finer grids, until the midpoints of all edges and faces are within `tolerance` of the
/// surface.
Meshed march_within(const Implicit& surface, const Box3& box, double tolerance, MeshBudget budget);

inline constexpr std::size_t kDefaultImplicitResolution = 32;

}  // namespace keyrail
