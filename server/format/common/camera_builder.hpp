#pragma once

// Camera documents from what files hold: a pose for any time, or a list of baked poses.

#include <functional>
#include <optional>
#include <vector>

#include "camera/shot/shot_reduce.hpp"
#include "document/source/document.hpp"

namespace keyrail {

/// When a motion that is known as a function of time runs, and where it is not smooth.
struct MotionTimes {
  Span span;
  std::vector<double> knots;  ///< The times of all keys that feed it, in any order.
  std::vector<double> cuts;   ///< Those at which it may jump, in any order.
};

/// At a jump, `side` says which of the two values is wanted.
using ValueAt = std::function<Vector(double time, Side side)>;

/// Fits one channel of a camera with few keys. A rotation is [x, y, z, w]. Throws TooMuch.
void set_fitted_channel(Document& camera, KeyField channel, const ValueAt& value_at, MotionTimes times,
                        const ReduceOptions& options);

/// A camera's pose in the world, in the axes and units of the document's `space`.
struct WorldPose {
  std::function<Vec3(double time, Side side)> position;
  std::function<Quat(double time, Side side)> rotation;
};

/// Fits a camera's position and rotation, as for one that hangs below moving parents. Throws TooMuch.
void set_fitted_pose(Document& camera, const WorldPose& pose, const MotionTimes& times,
                     const ShotOptions& options, const Progress& progress);

/// Makes a camera that is linear between poses.
class BakedCamera {
 public:
  /// With a rate, the poses are timed by frame numbers. Without one, they are timed in seconds.
  BakedCamera(Space space, std::optional<FrameRate> rate, const Limits& limits);
  BakedCamera(const BakedCamera&) = delete;
  BakedCamera& operator=(const BakedCamera&) = delete;

  /// Adds a pose, camera to world, which must be later than the last. Returns its key, on which lens channels
  /// can be set until the next call. Throws a Problem.
  Key& add(double when, const Vec3& position, const Quat& rotation);
  /// For constants such as `aspect`, and for `meta`.
  Header& header() { return camera_.header; }
  /// The document, still to go through check_document().
  Document finish() &&;

 private:
  Document camera_{Collection::cameras};
  PageWriter pages_{camera_.keys.pages};
  Limits limits_;
  Key key_;
  std::size_t count_ = 0;
  double time_ = 0;
  Quat rotation_ = identity_rotation();
};

}  // namespace keyrail
