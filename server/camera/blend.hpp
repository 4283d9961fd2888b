#pragma once

// The view while one shot gives way to the next.

#include <functional>
#include <vector>

#include "camera/camera.hpp"

namespace keyrail {

/// A camera at one of its own times.
struct Take {
  const Camera* camera;
  double time;
  Side side;
};

/// Two shots at one instant.
struct Overlap {
  Take leaving;
  Take coming;
  double weight;  ///< Of the one that is coming.
};

/// If both cameras have targets, the view is aimed at their mix, and their rolls, shakes and places on the
/// screen are mixed on top of that. Otherwise it is their slerp. It starts and ends without a jump either
/// way.
class Blend {
 public:
  Blend() = default;
  /// `overlap_at` takes the share of the blend's time that has passed.
  Blend(double aspect, const std::function<Overlap(double share)>& overlap_at);

  /// In glTF's axes.
  [[nodiscard]] Quat rotation(const Overlap& overlap, double share) const;

 private:
  double aspect_ = 1;
  /// False if there are no targets, or if the view comes so near the pole that a level horizon would spin.
  bool is_level_ = false;
  /// The turn from one camera to the other at even steps, with signs that run on smoothly. Without it, a
  /// slerp would change its way round when the cameras pass half a turn apart.
  std::vector<Quat> ways_;
};

}  // namespace keyrail
