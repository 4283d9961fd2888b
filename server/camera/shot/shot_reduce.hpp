#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "camera/shot/shot.hpp"
#include "curve/fit/reduce.hpp"

namespace keyrail {

struct ShotOptions {
  ReduceOptions lengths;  ///< For the position and the focus, in the camera's units.
  std::optional<double>
      angle_tolerance;  ///< Degrees, for the rotation and the fov. By default the same number.
  /// Gives each channel its keys. Another function may stand in, such as one that smooths.
  Reduction (*fit)(const Motion&, const ReduceOptions&) = reduce;

  [[nodiscard]] ReduceOptions angles() const {
    ReduceOptions options = lengths;
    options.accuracy.tolerance = angle_tolerance.value_or(lengths.accuracy.tolerance);
    return options;
  }
  /// A channel that is neither a length nor an angle gets the smaller of the two tolerances.
  [[nodiscard]] ReduceOptions for_channel(const CameraChannel& channel) const;
};

/// What a camera does over its span, as Beziers within the options' source_accuracy().
struct ShotMotion {
  Motion position;
  Motion rotation;
  Motion fov;
  std::optional<Motion> focus_distance;
  std::vector<std::pair<const CameraChannel*, Motion>> other_lens;  ///< The rest of its lens channels.
};

/// In the camera's own space. Its target, roll and pacing are worked into the channels.
ShotMotion motion_of(const Camera& camera, const ShotOptions& options);

/// Each channel has keys at times of its own.
struct ReducedShot {
  Reduction position;
  Reduction rotation;
  Reduction fov;
  std::optional<Reduction> focus_distance;
  std::vector<std::pair<const CameraChannel*, Reduction>> other_lens;

  /// All of the above that a document should have. An orthographic camera has no fov.
  [[nodiscard]] std::vector<std::pair<const CameraChannel*, const Reduction*>> channels() const;
};

ReducedShot reduce(const ShotMotion& shot, const ShotOptions& options);

}  // namespace keyrail
