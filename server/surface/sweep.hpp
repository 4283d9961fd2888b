#pragma once

#include <array>
#include <memory>
#include <vector>

#include "curve/fit/bezier_path.hpp"
#include "surface/region/proximity.hpp"

namespace keyrail {

struct Moment {
  double time = 0;
  Vec3 position{0};
};

/// A span of time on a path in space, with bounds on where the path is: a run of its cubics, or part of one.
class Sweep {
 public:
  /// The cubics from `first` up to `end`. The path must outlive it.
  Sweep(const BezierPath& path, std::size_t first, std::size_t end);

  [[nodiscard]] double start() const { return start_; }
  [[nodiscard]] const Box3& box() const { return box_; }
  [[nodiscard]] const Segment& chord() const { return chord_; }
  /// The path is never further than this from the chord.
  [[nodiscard]] double bulge() const { return bulge_; }
  /// Whether it is one curve, which cannot jump.
  [[nodiscard]] bool is_cubic() const { return path_ == nullptr; }
  /// No point of it has a higher dot product with the unit vector `direction`.
  [[nodiscard]] double most_along(const Vec3& direction) const;
  /// When a cubic draws level with a point, as seen along its chord.
  [[nodiscard]] Moment passing(const Vec3& point) const;

  /// The earlier and the later. They are made on first use, so a sweep belongs to one thread.
  std::array<Sweep, 2>& halves();

 private:
  using Cubic = std::array<Vec3, 4>;
  Sweep(const Cubic& cubic, double start, double end);
  [[nodiscard]] Vec3 at(double share) const;

  const BezierPath* path_ = nullptr;  ///< Only for a run.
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
