#include "curve/analysis/report.hpp"

#include <algorithm>

#include "curve/analysis/frame_flaws.hpp"

namespace keyrail {
namespace {

/// Bounds on the quaternion's components, with the signs that consecutive samples have.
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

/// The flaws of a track that is baked frames. Noise below `least` is not jitter.
std::vector<Flaw> frame_flaws(const FlawSubject& subject, const Frames& frames, const SampledMotion& motion,
                              double least) {
  const Jitter jitter = motion.jitter(least);
  const Smoothing smoothing{!frames.cuts.empty(), jitter.is_visible ? jitter.tolerance : least};
  std::vector<Flaw> flaws = jitter.is_visible ? std::vector{jitter_flaw(subject, jitter, smoothing)}
                                              : speed_jump_flaws(subject, motion, smoothing);
  for (const FrameJump& cut : frames.cuts) flaws.push_back(cut_flaw(subject, cut));
  return flaws;
}

}  // namespace

std::vector<NamedPeak> motion_peaks(const Track& track, std::span<const double> knots) {
  return motion_peaks(track, knots, {}, nullptr);
}

Report report_on(const Track& track) {
  const Journey& journey = track.journey();
  Report report{track.span().start, track.span().end, journey.length(), path_bounds(track.curve())};
  for (const Junction& junction : junctions(track.span(), joint_times(journey))) {
    report.joints.push_back(continuity_at(track, junction));
  }
  if (const std::optional<Frames> frames = baked_frames(track)) {
    const SampledMotion motion(frames->steps, frames->cuts);
    report.peaks = motion_peaks(track, journey.knots(), frames->cuts, &motion);
    report.flaws = frame_flaws({"The value"}, *frames, motion, least_jitter(track));
  } else {
    report.peaks = motion_peaks(track, journey.knots());
    report.flaws = path_flaws(track);
  }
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
  const Frames frames = baked_frames(track).value_or(Frames{});
  report.peaks = {{"angular_speed", highest_peak(outside_cuts(angular_speed, frames.cuts), knots)}};
  report.flaws = frames.steps.empty() ? rotation_flaws(track)
                                      : frame_flaws({"The rotation", true}, frames,
                                                    {frames.steps, frames.cuts}, kLeastAngleJitter);
  for (Flaw& flaw : euler_flaws(track)) report.flaws.push_back(std::move(flaw));
  keep_worst(report.flaws);
  return report;
}

}  // namespace keyrail
