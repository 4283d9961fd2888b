// A camera that circles a point, as Hermite keys with the circle's own tangents.

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "document/change/build.hpp"
#include "edit/base/new_camera.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

/// As a share of the radius.
constexpr double kOrbitTolerance = 1e-4;
constexpr double kKeysPerTurn = 17;

/// A number that changes evenly from the start to the end.
struct Ramp {
  double start = 0;
  double change = 0;

  [[nodiscard]] double at(double share) const { return start + change * share; }
};

struct Orbit {
  Ramp degrees;
  Ramp radius;
  Ramp height;

  [[nodiscard]] double turns() const { return std::abs(degrees.change) / 360; }
  [[nodiscard]] bool is_closed() const {
    return turns() >= 1 && turns() == std::round(turns()) && radius.change == 0 && height.change == 0;
  }

  /// A Hermite cubic is within 1/384 of the largest fourth derivative by its own parameter.
  [[nodiscard]] double error_in(double segments) const {
    const double arc = std::abs(degrees.change) * kRadiansPerDegree / segments;
    const double widest = std::max(radius.at(0), radius.at(1));
    return std::pow(arc, 3) * std::hypot(arc * widest, 4 * radius.change / segments) / 384;
  }

  [[nodiscard]] double segments() const {
    // Sixteen per turn put keys on the quarters, which is where a person expects them.
    const double sixteenths = 16 * turns();
    const double most = std::max({kKeysPerTurn - 1, std::floor(kKeysPerTurn * turns()) - 1});
    double count =
        std::max(1.0, sixteenths == std::round(sixteenths) ? sixteenths : std::floor(14 * turns()));
    while (count < most && error_in(count) > kOrbitTolerance * radius.start) ++count;
    return count;
  }
};

/// (sin, 0, cos), exact at each quarter turn.
Vec3 heading(double degrees) {
  int quarters = 0;
  const double rest = std::remquo(degrees, 90, &quarters) * kRadiansPerDegree;
  Vec3 direction(std::sin(rest), 0, std::cos(rest));
  for (int k = 0; k < (quarters % 4 + 4) % 4; ++k) direction = {direction.z, 0, -direction.x};
  return direction;
}

Orbit read_orbit(const Step& step) {
  step.require("radius", "how far from the center the camera circles");
  const double radius = *step.positive("radius");
  const double height = step.fields.number("height").value_or(0);
  const Orbit orbit{{step.fields.number("from").value_or(0), step.fields.number("degrees").value_or(360)},
                    {radius, step.positive("end_radius").value_or(radius) - radius},
                    {height, step.fields.number("end_height").value_or(height) - height}};
  if (kKeysPerTurn * orbit.turns() > static_cast<double>(std::min(step.limits.keys, kMostPieces)))
    step.fields.refuse("too_many_keys", "degrees",
                       "So many turns need more keys than a document may hold. Make fewer.");
  return orbit;
}

StepResult run_orbit(Step& step) {
  const Orbit orbit = read_orbit(step);
  const Vec3 center = step.point("center").value_or(Vec3(0));
  const double duration = step.positive("duration").value_or(10);
  NewCamera camera = new_camera(step, center);
  camera.document.header.set("interpolation", json_string("hermite"));
  if (orbit.is_closed()) camera.document.header.set("closed", "true");

  const double segments = orbit.segments();
  PageWriter pages(camera.document.keys.pages);
  Key key;
  for (std::size_t k = 0; static_cast<double>(k) <= segments; ++k) {
    WorkWatch::step();
    const double share = static_cast<double>(k) / segments;
    const double place = orbit.is_closed() && share == 1 ? 0 : share;
    const Vec3 outwards = heading(orbit.degrees.at(place));
    const Vec3 onwards(outwards.z, 0, -outwards.x);
    const Vec3 up(0, 1, 0);
    const double radius = orbit.radius.at(place);
    const Vec3 offset = outwards * radius + up * orbit.height.at(place);
    const Vec3 velocity = (onwards * (radius * orbit.degrees.change * kRadiansPerDegree) +
                           outwards * orbit.radius.change + up * orbit.height.change) /
                          duration;
    // Adding zero turns -0 into 0.
    const auto in_space = [&](const Vec3& v) {
      return convert_direction(v, Space::gltf, camera.space) + 0.0;
    };
    key.clear();
    key.set_number(KeyField::time, duration * share);
    key.set_array(KeyField::position, to_vector(center + in_space(offset)));
    key.set_array(share == 1 ? KeyField::in : KeyField::out, to_vector(in_space(velocity)));
    pages.add(duration * share, key);
  }
  pages.finish();
  return {std::move(camera.document),
          {{{"keys", json_number(segments + 1)}, {"max_error", json_number(orbit.error_in(segments))}}}};
}

}  // namespace

StepKind orbit_step() {
  return {"orbit",
          {"center", "radius", "height", "from", "degrees", "duration", "end_radius", "end_height", "space"},
          run_orbit,
          StepKind::Role::makes_a_camera};
}

}  // namespace keyrail
