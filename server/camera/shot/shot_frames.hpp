#pragma once

#include <optional>
#include <span>
#include <vector>

#include "camera/camera.hpp"
#include "curve/analysis/frame_flaws.hpp"

namespace keyrail {

/// The part of a camera's report that is about its baked channels. If it has none, this finds nothing.
class ShotFrames {
 public:
  explicit ShotFrames(const Camera& camera);

  /// The unmarked cuts of all its channels, in order.
  [[nodiscard]] std::span<const FrameJump> cuts() const { return cuts_; }
  /// Null unless the position is baked.
  [[nodiscard]] const SampledMotion* position() const { return position_ ? &*position_ : nullptr; }
  /// For a camera that looks along a baked path, whose view turns only at the frames: the peak of its angular
  /// speed from frame to frame, in radians per second. For any other it is 0.
  [[nodiscard]] Peak turning_along_path() const { return turning_along_path_; }
  /// Unmarked cuts, jitter, and jumps in the position's speed.
  [[nodiscard]] const std::vector<Flaw>& flaws() const { return flaws_; }

 private:
  void add_cuts(const FlawSubject& subject, const std::optional<Frames>& frames);

  std::vector<FrameJump> cuts_;
  std::optional<SampledMotion> position_;
  Peak turning_along_path_;
  std::vector<Flaw> flaws_;
};

}  // namespace keyrail
