// Angles are interpolated as numbers, so two keys that are nearly the same orientation can still be far
// apart.

#include <algorithm>
#include <cmath>

#include "curve/analysis/baked.hpp"
#include "curve/analysis/report.hpp"
#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

/// Angles have flipped if they change by more than this many degrees, and other angles for the same
/// orientation would change by less than this fraction of that.
constexpr double kLeastFlip = 90;
constexpr double kFlipShare = 0.5;

/// The angles at the two ends of a segment.
struct Turn {
  double time = 0;  ///< Of its middle, under the pacing.
  Vector from;
  Vector to;
};

std::vector<Turn> turns_of(const Curve& curve, const Journey& journey) {
  std::vector<Turn> turns;
  if (!curve.timeline().has_keys()) return turns;
  const std::vector<double> times = key_times(curve.timeline());
  for (std::size_t i = 1; i < times.size(); ++i) {
    WorkWatch::step();
    // The segment's own polynomial, which does not move if the next key is reached by a jump.
    const std::size_t segment = curve.timeline().locate(times[i - 1], Side::leaving).segment;
    turns.push_back({journey.paced_time((times[i - 1] + times[i]) / 2), curve.shape(segment, 0),
                     curve.shape(segment, 1)});
  }
  return turns;
}

/// Rounding in a segment's end must not make half a turn into more, or a whole turn into less.
constexpr double kAngleRounding = 1e-9;

/// Whether one angle stays from -180 to 180, or from 0 to 360, as it does when a tool wraps it.
bool stays_within_a_turn(std::span<const Turn> turns, std::size_t c) {
  const auto stays_from = [&](double low) {
    return std::ranges::all_of(turns, [&](const Turn& turn) {
      return std::min(turn.from[c], turn.to[c]) >= low - kAngleRounding &&
             std::max(turn.from[c], turn.to[c]) <= low + 360 + kAngleRounding;
    });
  };
  return stays_from(-180) || stays_from(0);
}

/// An author may key a long turn on purpose, but no recording turns that far in one frame.
void find_wraps(std::span<const Turn> turns, std::size_t c, const std::string& name, bool is_baked,
                std::vector<Flaw>& flaws) {
  if (!is_baked && !stays_within_a_turn(turns, c)) return;
  for (const Turn& turn : turns) {
    const double change = std::abs(turn.to[c] - turn.from[c]);
    if (change <= 180 + kAngleRounding || (!is_baked && change >= 360 - kAngleRounding)) continue;
    flaws.push_back({"angle_wrap", turn.time,
                     name + " goes from " + roughly(turn.from[c]) + " to " + roughly(turn.to[c]) +
                         " degrees between two keys, so it turns the long way round.",
                     R"(If that is not meant, set "unwrap": true to take each angle the short way.)", change,
                     R"([{"op":"set","values":{"unwrap":true}}])"});
  }
}

std::optional<Flaw> find_flip(const Turn& turn, const EulerAxes& axes) {
  const double change = norm(nearest_turn(turn.to, turn.from) - turn.from);
  if (change <= kLeastFlip) return std::nullopt;
  const Vec3 from = to_vec3(turn.from);
  const Quat to = axes.rotation(to_vec3(turn.to));
  if (glm::distance(axes.angles_near(to, from), from) >= kFlipShare * change) return std::nullopt;
  return Flaw{
      "euler_flip",
      turn.time,
      "Two keys are only " + roughly(angle_between(axes.rotation(from), to) / kRadiansPerDegree) +
          " degrees apart, but their Euler angles have flipped, so the rotation tumbles between them.",
      R"(Set "shortest": true to interpolate the orientations, and not the angles.)",
      change,
      R"([{"op":"interpolate","shortest":true}])"};
}

}  // namespace

std::vector<Flaw> euler_flaws(const RotationTrack& track) {
  std::vector<Flaw> flaws;
  if (!track.is_euler()) return flaws;
  std::vector<Turn> turns = turns_of(track.curve(), track.journey());
  for (Turn& turn : turns) {
    const std::optional<Flaw> flip = find_flip(turn, track.axes());
    if (!flip) continue;
    flaws.push_back(*flip);
    turn.to = turn.from;  // Unwrapping would not cure it.
  }
  const bool is_baked = are_baked(frame_steps(track));
  for (std::size_t c = 0; c < 3; ++c)
    find_wraps(turns, c, std::string("The Euler angle about ") + "XYZ"[c], is_baked, flaws);
  return flaws;
}

std::vector<Flaw> roll_flaws(const Track& roll) {
  std::vector<Flaw> flaws;
  find_wraps(turns_of(roll.curve(), roll.journey()), 0, "The roll", are_baked(frame_steps(roll)), flaws);
  return flaws;
}

}  // namespace keyrail
