#pragma once

// Questions about a camera's whole move.

#include "camera/camera.hpp"
#include "curve/analysis/report.hpp"
#include "curve/fit/bezier_path.hpp"

namespace keyrail {

struct ShotReport {
  Report
      report;  ///< Of the position, over the camera's span, with the flaws and the angular speed of the view.
  std::vector<int> rotation_orders;  ///< For each joint, the parametric continuity of the orientation.
};

/// Lengths are in `space`.
ShotReport report_on(const Camera& camera, Space space);

/// A camera for a player that knows only cubic Beziers. All three cover the camera's span.
struct BezierShot {
  BezierPath position;
  BezierPath rotation;
  BezierPath fov;
};

/// The tolerance is in the units of `space` for the position, and in degrees for the others.
BezierShot bezier_shot(const Camera& camera, Space space, const Accuracy& accuracy);

/// One of Camera::lens_channels() over the camera's span. Lengths, and the tolerance, are in `space`.
BezierPath lens_beziers(const Camera& camera, const CameraChannel& channel, Space space,
                        const Accuracy& accuracy);

/// What a camera does over its span, to fit or flatten. The camera must outlive the signal.
Signal position_signal(const Camera& camera, Space space, double from, double to);
Signal rotation_signal(const Camera& camera, Space space);
Signal fov_signal(const Camera& camera);

/// The rotation channel, if that alone gives the camera's orientation over its whole span. Otherwise null.
const RotationTrack* plain_rotation(const Camera& camera);

/// Over the camera's span and in its own space: exact where the channel is cubic in time.
BezierPath position_beziers(const Camera& camera, const Accuracy& accuracy);
BezierPath fov_beziers(const Camera& camera, const Accuracy& accuracy);

/// Whether repeating or holding the camera's span as a whole gives what its channels do outside it.
bool extrapolates_as_one(const Camera& camera);

}  // namespace keyrail
