// A camera that moves in a straight line and zooms so that its subject keeps its size. The focal length is
// then in proportion to the distance. On a line through the subject it changes evenly, so two keys say the
// move exactly.

#include <algorithm>
#include <cmath>
#include <utility>

#include "document/change/build.hpp"
#include "edit/base/new_camera.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

/// The share by which the subject's size may change. It is measured at kProbes times in each segment, so half
/// of the promised 0.1% is kept in hand.
constexpr double kTolerance = 5e-4;
constexpr int kProbes = 16;
/// The camera may not come nearer to the subject than this share of its greatest distance.
constexpr double kNearest = 1e-6;

/// The focal length over time.
struct Zoom {
  Vec3 offset;    ///< From the subject at time 0, in units of that distance.
  Vec3 velocity;  ///< In the same units.
  double first = 0;

  [[nodiscard]] double at(double time) const { return first * glm::length(offset + velocity * time); }
  [[nodiscard]] double slope(double time) const {
    return first * glm::dot(glm::normalize(offset + velocity * time), velocity);
  }

  /// Of the cubic from one time to another with these slopes.
  [[nodiscard]] double error(double from, double to, double first_slope, double last_slope) const {
    const double third = (to - from) / 3;
    const Controls cubic{
        {{at(from)}, {at(from) + first_slope * third}, {at(to) - last_slope * third}, {at(to)}}};
    double worst = 0;
    for (int probe = 1; probe < kProbes; ++probe) {
      const double u = static_cast<double>(probe) / kProbes;
      worst = std::max(worst, std::abs(bezier_point(cubic, u)[0] / at(std::lerp(from, to, u)) - 1));
    }
    return worst;
  }

  /// Adds keys after `from` up to `to`, and returns their error.
  double add_keys(TrackSpec& spec, double from, double to) const {
    const double reached = error(from, to, slope(from), slope(to));
    const double middle = from + (to - from) / 2;
    if (reached > kTolerance && middle > from && middle < to) {
      const double of_first_half = add_keys(spec, from, middle);
      return std::max(of_first_half, add_keys(spec, middle, to));
    }
    spec.in.set(spec.add_key(to, {at(to)}), Vector{slope(to)});
    return reached;
  }
};

double read_fov(const Step& step) {
  const double fov = step.positive("fov").value_or(50);
  if (fov >= 180) step.fields.refuse("out_of_range", "fov", "fov is in degrees, and must be less than 180.");
  return fov;
}

StepResult run_dolly_zoom(Step& step) {
  step.require("subject", "the point [x, y, z] that keeps its size");
  step.require("start", "the point [x, y, z] where the camera starts");
  step.require("end", "the point [x, y, z] where the camera ends");
  const Vec3 subject = *step.point("subject");
  const Vec3 start = *step.point("start");
  const Vec3 end = *step.point("end");
  const double duration = step.positive("duration").value_or(4);
  const double distance = norm(to_vector(start - subject));
  const double nearest = kNearest * std::max(distance, norm(to_vector(end - subject)));
  if (!(distance_to_chord(to_vector(subject), to_vector(start), to_vector(end)) > nearest)) {
    step.fields.refuse(
        "out_of_range", distance > nearest ? "end" : "start",
        "The camera would reach the subject, where no lens can keep its size. Keep the line from "
        "start to end clear of it.");
  }
  const Zoom zoom{(start - subject) / distance, (end - start) / distance / duration,
                  Sensor{}.height / (2 * std::tan(read_fov(step) * kRadiansPerDegree / 2))};

  Document camera = new_camera(step, subject).document;
  camera.header.set("interpolation", json_string("linear"));
  const double chord = (zoom.at(duration) - zoom.at(0)) / duration;
  double error = zoom.error(0, duration, chord, chord);
  const bool zooms_evenly = error <= kTolerance;
  PageWriter pages(camera.keys.pages);
  for (const auto& [time, position] : {std::pair{0.0, start}, {duration, end}}) {
    Key key;
    key.set_number(KeyField::time, time);
    key.set_array(KeyField::position, to_vector(position));
    if (zooms_evenly) key.set_number(KeyField::focal_length, zoom.at(time));
    pages.add(time, key);
  }
  pages.finish();
  std::size_t keys = 2;
  if (!zooms_evenly) {
    TrackSpec lens{{.interpolation = Interpolation::hermite}};
    lens.out.set(lens.add_key(0, {zoom.at(0)}), Vector{zoom.slope(0)});
    error = zoom.add_keys(lens, 0, duration);
    set_channel(camera, KeyField::focal_length, lens);
    keys = lens.keys();
  }
  return {std::move(camera), {{{"keys", std::to_string(keys)}, {"size_error", json_number(error)}}}};
}

}  // namespace

StepKind dolly_zoom_step() {
  return {"dolly-zoom",
          {"subject", "start", "end", "fov", "duration", "space"},
          run_dolly_zoom,
          StepKind::Role::makes_a_camera};
}

}  // namespace keyrail
