#include "camera/shot/shot_keys.hpp"

#include "camera/shot/shot_reduce.hpp"

namespace keyrail {

// Changing space is linear in points and in a quaternion's components, so it can be done to finished keys.
PlainShot plain_keys(const Camera& camera, Space space, const PlainOptions& options) {
  const Space own = camera.space();
  PlainOptions lengths = options;
  lengths.accuracy.tolerance = convert_length(options.accuracy.tolerance, space, own);
  const RotationTrack* keyed = plain_rotation(camera);
  PlainShot shot{plain_keys(position_beziers(camera, lengths.source_accuracy()), Metric::distance, lengths),
                 keyed != nullptr
                     ? plain_keys(*keyed, options)
                     : plain_keys(fit_beziers(rotation_signal(camera, own), options.source_accuracy()),
                                  Metric::rotation, options),
                 plain_keys(fov_beziers(camera, options.source_accuracy()), Metric::distance, options)};
  map_rows(shot.position.spec,
           [&](const Vector& row) { return to_vector(convert_point(to_vec3(row), own, space)); });
  map_rows(shot.rotation.spec,
           [&](const Vector& row) { return to_vector(convert_orientation(to_quat(row), own, space)); });
  shot.position.max_error = convert_length(shot.position.max_error, own, space);
  return shot;
}

PlainKeys plain_keys(const Camera& camera, const CameraChannel& channel, Space space,
                     const PlainOptions& options) {
  return plain_keys(lens_beziers(camera, channel, space, options.source_accuracy()), Metric::distance,
                    options);
}

}  // namespace keyrail
