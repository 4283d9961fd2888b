#pragma once

#include <array>
#include <memory>
#include <vector>

#include "curve/fit/bezier_path.hpp"
#include "surface/region/proximity.hpp"

namespace keyrail {

/// A time, and where the path is then.
struct Moment {
  double time = 0;
  Vec3 position{0};
};

/// A part of a 3D path, with bounds on where it is. It is either a run of several of the path's cubics, or
/// part of a single one.
class Sweep {
 public:
  /// The cubics from `first` up to `end`. The path must outlive it.
  Sweep(const BezierPath& path, std::size_t first, std::size_t end);

  [[nodiscard]] double start() const { return start_; }
  [[nodiscard]] const Box3& box() const { return box_; }
  [[nodiscard]] const Segment& chord() const { return chord_; }
  /// The path is never further than this from the chord.
  [[nodiscard]] double bulge() const { return bulge_; }
  /// Whether it is part of a single cubic, and so has no jump.
  [[nodiscard]] bool is_cubic() const { return path_ == nullptr; }
  /// An upper bound on the dot product of its points with the unit vector `direction`.
  [[nodiscard]] double most_along(const Vec3& direction) const;
  /// When a single cubic passes a point, measured along its chord.
  [[nodiscard]] Moment passing(const Vec3& point) const;

  /// Its earlier and its later half. They are made on first use, so a sweep is not safe to share between
  /// threads.
  std::array<Sweep, 2>& halves();

 private:
  using Cubic = std::array<Vec3, 4>;
  Sweep(const Cubic& cubic, double start, double end);
  [[nodiscard]] Vec3 at(double share) const;

  const BezierPath* path_ = nullptr;  ///< Null for a single cubic.
  std::size_t first_ = 0;
  std::size_t count_ = 0;
  Cubic cubic_{};
  double start_;
  double end_;
  Box3 box_;
  Segment chord_{};
  double bulge_ = 0;
  std::unique_ptr<std::array<Sweep, 2>> halves_;
};

}  // namespace keyrail
