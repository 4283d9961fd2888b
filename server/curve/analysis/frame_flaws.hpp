#pragma once

// The parts of a report that are about baked frames, for tracks and cameras alike.

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "curve/analysis/baked.hpp"
#include "curve/analysis/report.hpp"

namespace keyrail {

/// What a flaw's sentence is about.
struct FlawSubject {
  std::string_view name;  ///< Such as "The position".
  bool is_angle = false;

  /// A number with its unit, for a sentence.
  [[nodiscard]] std::string amount(double number) const;
};

/// The fields of the step `smooth` that would cure a flaw.
struct Smoothing {
  bool has_cuts = false;  ///< Whether unmarked cuts must be marked first, or they would be smoothed too.
  double tolerance = 0;
  std::optional<double> angle_tolerance;  ///< For a camera.

  /// As a JSON array.
  [[nodiscard]] std::string steps() const;
};

/// Noise below these is rounding, and never jitter: for an angle in degrees, and for a track's values.
inline constexpr double kLeastAngleJitter = 0.003;
double least_jitter(const Track& track);

Flaw cut_flaw(const FlawSubject& subject, const FrameJump& cut);
Flaw jitter_flaw(const FlawSubject& subject, const Jitter& jitter, const Smoothing& smoothing);
/// Each one's cure widens `smoothing` enough to round off all of them.
std::vector<Flaw> speed_jump_flaws(const FlawSubject& subject, const SampledMotion& motion,
                                   Smoothing smoothing);

/// The peaks of speed, acceleration and jerk, leaving out unmarked cuts. `sampled` is null unless the track
/// is baked.
std::vector<NamedPeak> motion_peaks(const Track& track, std::span<const double> knots,
                                    std::span<const FrameJump> cuts, const SampledMotion* sampled);

}  // namespace keyrail
