#pragma once

// The stretches in which a level camera looks straight up or down, and the heading that it keeps there.

#include <optional>
#include <span>
#include <vector>

#include "camera/aim/horizon.hpp"

namespace keyrail {

class Poles {
 public:
  /// Probes the view between each two knots. Directions are in glTF's axes.
  Poles(const Direction& forward, const Vec3& up, std::span<const double> knots, bool loops);

  /// The camera's right as it last was, or else as it first will be, for a time at which it looks along `up`.
  /// Empty if it never looks elsewhere, or for a stretch so short that it lies between two probes.
  [[nodiscard]] std::optional<Vec3> right_at(double time) const;

 private:
  struct Stretch {
    double from;
    double to;
    Vec3 right;
  };

  std::vector<Stretch> stretches_;
};

}  // namespace keyrail
