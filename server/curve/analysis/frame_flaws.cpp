#include "curve/analysis/frame_flaws.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/number_text.hpp"

namespace keyrail {

std::string FlawSubject::amount(double number) const {
  return roughly(number) + (is_angle ? " degrees" : "");
}

std::string Smoothing::steps() const {
  return std::string(has_cuts ? R"([{"op":"cuts"},)" : "[") + R"({"op":"smooth","tolerance":)" +
         roughly(tolerance) + (angle_tolerance ? R"(,"angle_tolerance":)" + roughly(*angle_tolerance) : "") +
         "}]";
}

double least_jitter(const Track& track) {
  // Frames often come as text with six decimals, or as single-precision floats. Those of a map are too large
  // for floats, and have come some other way.
  constexpr double kTextRounding = 1e-5;
  constexpr double kFloatRounding = 2e-7;
  constexpr double kLargestRounding = 1e-3;
  return std::clamp(kFloatRounding * norm(track.curve().first_value()), kTextRounding, kLargestRounding);
}

Flaw cut_flaw(const FlawSubject& subject, const FrameJump& cut) {
  return {
      "unmarked_cut",
      cut.to,
      std::string(subject.name) + " jumps by " + subject.amount(cut.size) +
          " in one frame, far more than in the frames around it. Times between the two frames get a blend "
          "of both. The peaks leave this frame out.",
      R"(If this is a cut, give the later key "cut": true, or apply the edit 'cuts'. If not, remove the bad frame.)",
      cut.size,
      R"([{"op":"cuts"}])"};
}

Flaw jitter_flaw(const FlawSubject& subject, const Jitter& jitter, const Smoothing& smoothing) {
  return {"jitter",
          jitter.time,
          std::string(subject.name) + " jitters from frame to frame. It is worst here, by about " +
              subject.amount(jitter.size) + ".",
          "Apply the edit 'smooth', with a tolerance a little larger than the jitter.",
          jitter.size,
          smoothing.steps()};
}

std::vector<Flaw> speed_jump_flaws(const FlawSubject& subject, const SampledMotion& motion,
                                   Smoothing smoothing) {
  const std::vector<SpeedJump> jumps = motion.speed_jumps();
  double& tolerance =
      subject.is_angle && smoothing.angle_tolerance ? *smoothing.angle_tolerance : smoothing.tolerance;
  // Spreading a change of speed over eight frames moves the motion by this much.
  for (const SpeedJump& jump : jumps)
    tolerance = std::max(tolerance, std::abs(jump.after - jump.before) * jump.interval);
  std::vector<Flaw> flaws;
  flaws.reserve(jumps.size());
  for (const SpeedJump& jump : jumps) {
    flaws.push_back({"speed_jump", jump.time,
                     "Speed jumps from " + roughly(jump.before) + " to " + subject.amount(jump.after) +
                         " per second within a frame.",
                     "If that is not meant, apply the edit 'smooth'.", std::abs(jump.after - jump.before),
                     smoothing.steps()});
  }
  return flaws;
}

std::vector<NamedPeak> motion_peaks(const Track& track, std::span<const double> knots,
                                    std::span<const FrameJump> cuts, const SampledMotion* sampled) {
  std::vector<NamedPeak> peaks;
  for (const std::string_view name : {"speed", "acceleration", "jerk"}) {
    const std::size_t order = peaks.size() + 1;
    const auto size = [&](double time, Side side) { return norm(track.at(time, order, side)); };
    Peak peak = highest_peak(outside_cuts(size, cuts), knots);
    // A straight line's speed is the difference of its frames already.
    const Peak of_frames = sampled != nullptr && order > 1 ? sampled->peak(order) : Peak{};
    if (of_frames.value > peak.value) peak = of_frames;
    peaks.push_back({name, peak});
  }
  return peaks;
}

}  // namespace keyrail
