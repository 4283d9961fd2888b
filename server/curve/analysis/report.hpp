#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "curve/analysis/continuity.hpp"
#include "curve/math/peaks.hpp"
#include "curve/track/geometry.hpp"

namespace keyrail {

/// Something that is likely to spoil a move.
struct Flaw {
  std::string_view code;
  double time = 0;
  std::string detail;
  std::string cure;
  double severity = 0;  ///< Larger is worse. Only flaws with the same code can be compared.
  std::string steps{};  ///< The edit that cures it, as a JSON array of steps. Empty if no edit does.
};

struct NamedPeak {
  std::string_view name;
  Peak peak;
};

struct Report {
  double start = 0;
  double end = 0;
  double length = 0;  ///< Degrees turned, for a rotation.
  Bounds bounds;
  std::vector<Continuity> joints;
  std::vector<NamedPeak> peaks;
  std::vector<Flaw> flaws;  ///< The worst few of each code, in order of time.
};

/// Baked frames are judged as the motion that they sample: see baked.hpp.
Report report_on(const Track& track);
Report report_on(const RotationTrack& track);

/// The peaks of speed, acceleration and jerk between the first and the last of `knots`.
std::vector<NamedPeak> motion_peaks(const Track& track, std::span<const double> knots);

/// Jumps in speed at keys, drift during holds, and loops and cusps between keys.
std::vector<Flaw> path_flaws(const Track& track);
/// Jumps in speed at keys, and drift during holds.
std::vector<Flaw> rotation_flaws(const RotationTrack& track);
/// Euler angles that wrap or flip between two keys.
std::vector<Flaw> euler_flaws(const RotationTrack& track);
/// A camera's roll that wraps between two keys.
std::vector<Flaw> roll_flaws(const Track& roll);

/// Keeps the worst few flaws of each code, and sorts them by time. The worst one's detail says how many there
/// were.
void keep_worst(std::vector<Flaw>& flaws);

}  // namespace keyrail
