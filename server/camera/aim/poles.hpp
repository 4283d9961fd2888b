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
  Poles(const Direction& forward, const Direction& up, std::span<const double> knots, bool loops);
  Poles(const Direction& forward, const Vec3& up, std::span<const double> knots, bool loops)
      : Poles(forward, fixed_direction(up), knots, loops) {}

  /// For a time at which the camera looks along `up`: its right vector just before that stretch, or just
  /// after if it starts there. Empty if it never looks elsewhere, or if the stretch lies between two probes.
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
