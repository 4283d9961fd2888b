#include "curve/analysis/report.hpp"

#include <algorithm>

namespace keyrail {
namespace {

/// Of the quaternion's components, with the signs that consecutive samples have.
Bounds rotation_bounds(const RotationTrack& track, std::span<const double> knots) {
  Quat latest = track.at(knots.front());
  Bounds box{to_vector(latest), to_vector(latest)};
  const auto include = [&](std::size_t c, double x) {
    box.min[c] = std::min(box.min[c], x);
    box.max[c] = std::max(box.max[c], x);
  };
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const double from = knots[i - 1];
    const double sign = glm::dot(track.at(from), latest) < 0 ? -1 : 1;
    for (std::size_t c = 0; c < 4; ++c) {
      for (const double way : {-1.0, 1.0}) {
        const auto component = [&](double time, Side side) {
          return way * sign * to_vector(track.at(time, side))[c];
        };
        for (const Peak& peak : local_peaks(component, from, knots[i])) include(c, way * peak.value);
      }
    }
    latest = track.at(knots[i], Side::arriving) * sign;
  }
  const Vector last = to_vector(aligned(track.at(knots.back()), latest));
  for (std::size_t c = 0; c < 4; ++c) include(c, last[c]);
  return box;
}

}  // namespace

std::vector<NamedPeak> motion_peaks(const Track& track, std::span<const double> knots) {
  std::vector<NamedPeak> peaks;
  for (const std::string_view name : {"speed", "acceleration", "jerk"}) {
    const std::size_t order = peaks.size() + 1;
    peaks.push_back(
        {name,
         highest_peak([&](double time, Side side) { return norm(track.at(time, order, side)); }, knots)});
  }
  return peaks;
}

Report report_on(const Track& track) {
  const Journey& journey = track.journey();
  Report report{track.span().start, track.span().end, journey.length(), path_bounds(track.curve())};
  for (const Junction& junction : junctions(track.span(), joint_times(journey))) {
    report.joints.push_back(continuity_at(track, junction));
  }
  report.peaks = motion_peaks(track, journey.knots());
  report.flaws = path_flaws(track);
  keep_worst(report.flaws);
  return report;
}

Report report_on(const RotationTrack& track) {
  const Journey& journey = track.journey();
  const std::vector<double> knots = journey.knots();
  Report report{track.span().start, track.span().end, journey.length(), rotation_bounds(track, knots)};
  const Turning turning{[&](double time, Side side) { return track.at(time, side); },
                        [&](double time, Side side) { return track.angular_velocity(time, side); }};
  for (const Junction& junction : junctions(track.span(), joint_times(journey))) {
    report.joints.push_back(continuity_at(turning, junction));
  }
  const auto angular_speed = [&](double time, Side side) {
    return glm::length(track.angular_velocity(time, side));
  };
  report.peaks = {{"angular_speed", highest_peak(angular_speed, knots)}};
  report.flaws = rotation_flaws(track);
  keep_worst(report.flaws);
  return report;
}

}  // namespace keyrail
