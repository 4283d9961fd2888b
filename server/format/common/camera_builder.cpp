#include "format/common/camera_builder.hpp"

#include <cmath>
#include <utility>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "document/change/build.hpp"
#include "format/common/reading.hpp"

namespace keyrail {

void set_fitted_channel(Document& camera, KeyField channel, const ValueAt& value_at, MotionTimes times,
                        const ReduceOptions& options) {
  const Span& span = times.span;
  std::erase_if(times.knots, [&](double time) { return !span.contains(time); });
  times.knots.insert(times.knots.end(), {span.start, span.end});
  sort_unique(times.knots);
  sort_unique(times.cuts);
  const Metric metric = channel == KeyField::rotation ? Metric::rotation : Metric::distance;
  const Motion motion{fit_beziers({value_at, std::move(times.knots), metric}, options.source_accuracy()),
                      metric, std::move(times.cuts), span.before, span.after};
  set_channel(camera, channel, reduce(motion, options).spec);
}

void set_fitted_pose(Document& camera, const WorldPose& pose, const MotionTimes& times,
                     const ShotOptions& options, const Progress& progress) {
  ReduceOptions lengths = options.lengths;
  lengths.progress = part_of(progress, 0, 0.5);
  set_fitted_channel(
      camera, KeyField::position,
      [&](double time, Side side) { return to_vector(pose.position(time, side)); }, times, lengths);
  ReduceOptions angles = options.angles();
  angles.progress = part_of(progress, 0.5, 1);
  set_fitted_channel(
      camera, KeyField::rotation,
      [&](double time, Side side) { return to_vector(pose.rotation(time, side)); }, times, angles);
}

BakedCamera::BakedCamera(Space space, std::optional<FrameRate> rate, const Limits& limits) : limits_(limits) {
  camera_.header.set("space", json_string(kSpaces.name_of(space)));
  camera_.header.set("interpolation", json_string("linear"));
  if (rate) set_frame_rate(camera_, *rate);
}

Key& BakedCamera::add(double when, const Vec3& position, const Quat& rotation) {
  WorkWatch::step();
  if (count_ > 0) pages_.add(time_, key_);
  check_key_count(++count_, limits_);
  const double time = camera_.keys.rate ? camera_.keys.rate->time_of(when) : when;
  if (!std::isfinite(time + norm(to_vector(position)) + norm(to_vector(rotation))))
    throw Problem(
        422, "bad_file",
        "Pose " + std::to_string(count_) + " has a number that is not finite. Correct or remove it.");
  if (count_ > 1 && time <= time_) {
    throw Problem(422, "duplicate_time",
                  "Pose " + std::to_string(count_) + " is at " + number_text(when) +
                      ", which is no later than the one before it. Remove one of them.");
  }
  time_ = time;
  rotation_ = aligned(rotation, rotation_);
  key_.clear();
  key_.set_number(camera_.keys.rate ? KeyField::frame : KeyField::time, when);
  key_.set_array(KeyField::position, to_vector(position));
  key_.set_array(KeyField::rotation, to_vector(rotation_));
  return key_;
}

Document BakedCamera::finish() && {
  if (count_ > 0) pages_.add(time_, key_);
  pages_.finish();
  return std::move(camera_);
}

}  // namespace keyrail
