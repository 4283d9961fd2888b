// Finds the flaws of a motion that was keyed by hand. Those of baked frames are in frame_flaws.cpp.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "curve/analysis/frames.hpp"
#include "curve/analysis/report.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

/// Speed must change by this fraction of itself to count as a jump.
constexpr double kVisibleSpeedJump = 0.02;
/// It must also change by this fraction of the mean speed, so that rounding at rest does not count.
constexpr double kLeastSpeedJump = 1e-6;
/// Values that differ by less than this fraction of a segment's mean length are equal.
constexpr double kVisibleDrift = 1e-6;
/// The last frame before a cut holds until the cut. A hold this short, in seconds, is that, and not a stop.
constexpr double kLongestFrame = 0.126;
/// A path has a cusp where it slows to this fraction of its segment's top speed, and turns back.
constexpr double kCuspSpeed = 0.02;
/// It has a loop where it returns near to an earlier point: within this fraction of the distance travelled in
/// between.
constexpr double kLoopGap = 0.03;

constexpr const char* kSmoothPacing = R"([{"op":"set","values":{"pacing":"smooth"}}])";
constexpr const char* kMonotone = R"([{"op":"interpolate","interpolation":"monotone"}])";
constexpr const char* kCentripetal = R"([{"op":"interpolate","interpolation":"centripetal"}])";
constexpr const char* kSmoothCentripetal =
    R"([{"op":"interpolate","interpolation":"centripetal"},{"op":"set","values":{"pacing":"smooth"}}])";

/// What the checks that apply to both tracks and rotations need to know about either.
struct Mover {
  const Journey& journey;
  Quantity speed;
  /// The distance, or the angle, between the values at two cursors.
  std::function<double(const Cursor&, const Cursor&)> gap;
  const char* unit;
};

void find_speed_jumps(const Mover& mover, std::vector<Flaw>& flaws) {
  const Timeline& timeline = mover.journey.timeline();
  if (mover.journey.pacing().moves_keys()) return;
  const std::vector<double> times = key_times(timeline);
  const double slight = kLeastSpeedJump * mover.journey.length() / timeline.span().duration();
  // A closed track goes on from its start.
  const auto resumes = [&](std::size_t i) {
    return i + 1 == times.size() && timeline.closed() ? times.front() : times[i];
  };
  const auto jumps_at = [&](std::size_t i) {
    return mover.gap(timeline.locate(times[i], Side::arriving), timeline.locate(resumes(i), Side::leaving)) >
           kVisibleDrift * mover.journey.length();
  };
  for (std::size_t i = 1; i + (timeline.closed() ? 0 : 1) < times.size(); ++i) {
    const double in = mover.speed(times[i], Side::arriving);
    const double out = mover.speed(resumes(i), Side::leaving);
    if (std::abs(in - out) <= std::max(kVisibleSpeedJump * std::max(in, out), slight)) continue;
    const bool holds_until_cut =
        out == 0 && i + 1 < times.size() && times[i + 1] - times[i] <= kLongestFrame && jumps_at(i + 1);
    if (jumps_at(i) || holds_until_cut) continue;
    flaws.push_back(
        {"speed_jump", times[i],
         "Speed jumps from " + roughly(in) + " to " + roughly(out) + mover.unit + " per second at this key.",
         R"(Set "pacing": "smooth" to keep the keys on time, or "constant" for one speed throughout.)",
         std::abs(in - out), kSmoothPacing});
  }
}

/// Looks for drift between two neighbouring keys that are equal. Returns whether they are equal.
bool find_drift(const Mover& mover, double from, double to, std::vector<Flaw>& flaws) {
  const Timeline& timeline = mover.journey.timeline();
  const double visible = kVisibleDrift * mover.journey.length() / static_cast<double>(timeline.segments());
  const Cursor first = timeline.locate(from, Side::leaving);
  if (mover.gap(first, timeline.locate(to, Side::arriving)) > visible) return false;
  // An ease may end where it started, between keys that differ.
  if (timeline.progress(first).value == timeline.progress(timeline.locate(to, Side::arriving)).value)
    return true;
  const auto drift = [&](double time, Side side) { return mover.gap(first, timeline.locate(time, side)); };
  const Peak worst = highest_peak(drift, std::array{from, to});
  if (worst.value > visible) {
    flaws.push_back({"overshoot", mover.journey.paced_time(worst.time),
                     "The keys at " + roughly(from) + " and " + roughly(to) +
                         " are equal, but the hold between them drifts by " + roughly(worst.value) +
                         mover.unit + ".",
                     R"(Use "interpolation": "monotone" or "centripetal", or give both keys "tension": 1.)",
                     worst.value, kMonotone});
  }
  return true;
}

/// The least distance between two line segments. It is convex along either of them, so a search for one peak
/// finds it.
double chord_gap(const Vector& a, const Vector& b, const Vector& c, const Vector& d) {
  const auto nearness = [&](double u, Side) { return -distance_to_chord(a + (b - a) * u, c, d); };
  return -highest_peak(nearness, std::array{0.0, 1.0}).value;
}

/// Where a segment crosses itself, or nearly does.
std::optional<double> find_loop(const Curve& curve, std::size_t segment) {
  constexpr std::size_t kChords = 32;
  std::array<Vector, kChords + 1> points;
  std::array<double, kChords + 1> distances{};
  for (std::size_t i = 0; i <= kChords; ++i) {
    points[i] = curve.shape(segment, static_cast<double>(i) / kChords);
    if (i > 0) distances[i] = distances[i - 1] + norm(points[i] - points[i - 1]);
  }
  for (std::size_t i = 0; i < kChords; ++i) {
    for (std::size_t j = i + 3; j < kChords; ++j) {
      const double limit = kLoopGap * (distances[j] - distances[i + 1]);
      const double chords = distances[i + 1] - distances[i] + distances[j + 1] - distances[j];
      if (norm(points[j] - points[i]) > limit + chords) continue;
      if (chord_gap(points[i], points[i + 1], points[j], points[j + 1]) < limit) {
        return static_cast<double>(i + j + 1) / (2 * kChords);
      }
    }
  }
  return std::nullopt;
}

void find_kinks(const Track& track, const Cursor& cursor, std::vector<Flaw>& flaws) {
  constexpr double kKeyNeighbourhood = 1e-3;
  const Curve& curve = track.curve();
  const std::size_t segment = cursor.segment;
  const std::size_t leg = track.journey().arcs().point_at(cursor).leg;
  const SegmentSpeed speed = segment_speed(curve, segment);
  const double top = std::max({speed.at(0), speed.at(0.25), speed.at(0.5), speed.at(0.75), speed.at(1)});
  // Centripetal tangents make speed jump at keys. Smooth pacing cures that, but would replace the timing of
  // eases.
  const bool needs_pacing = track.is_keyed() && !curve.timeline().has_eases();
  const auto note = [&](std::string_view code, double s, const char* detail) {
    flaws.push_back(
        {code, track.journey().time_at(PathPoint{leg, s}), detail,
         R"(Use "interpolation": "centripetal", which has neither loops nor cusps, or shorten the tangents.)",
         top, needs_pacing ? kSmoothCentripetal : kCentripetal});
  };
  for (const double dip : speed.dips) {
    if (dip < kKeyNeighbourhood || dip > 1 - kKeyNeighbourhood || speed.at(dip) > kCuspSpeed * top) continue;
    if (dot(curve.shape(segment, dip / 2, 1), curve.shape(segment, (1 + dip) / 2, 1)) >= 0 &&
        dot(curve.shape(segment, dip - kKeyNeighbourhood, 1),
            curve.shape(segment, dip + kKeyNeighbourhood, 1)) >= 0) {
      continue;
    }
    note("cusp", dip, "The path stops and turns back on itself between two keys.");
    return;
  }
  // Somewhere on a loop the path must head away from the next key. If it never does, skip the search.
  const Vector way = curve.shape(segment, 1) - curve.shape(segment, 0);
  Polynomial advance;
  for (std::size_t c = 0; c < curve.dimension(); ++c)
    advance.add_product(curve.component(segment, c).derivative(), {way[c] / top});
  if (advance.roots(0, 1).empty()) return;
  if (const std::optional<double> s = find_loop(curve, segment))
    note("loop", *s, "The path makes a loop between two keys.");
}

}  // namespace

std::vector<Flaw> path_flaws(const Track& track) {
  const Curve& curve = track.curve();
  const Mover mover{track.journey(), [&](double time, Side side) { return norm(track.at(time, 1, side)); },
                    [&](const Cursor& a, const Cursor& b) { return norm(curve.at(a, 0) - curve.at(b, 0)); },
                    ""};
  std::vector<Flaw> flaws;
  find_speed_jumps(mover, flaws);
  if (!curve.timeline().has_keys()) return flaws;  // Its loops and cusps were drawn on purpose.
  const std::vector<double> times = key_times(curve.timeline());
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (find_drift(mover, times[i - 1], times[i], flaws) || track.dimension() == 1) continue;
    find_kinks(track, curve.timeline().locate(times[i - 1], Side::leaving), flaws);
  }
  return flaws;
}

std::vector<Flaw> rotation_flaws(const RotationTrack& track) {
  const auto speed = [&](double time, Side side) {
    return glm::length(track.angular_velocity(time, side)) / kRadiansPerDegree;
  };
  const auto gap = [&](const Cursor& a, const Cursor& b) {
    if (track.is_euler()) return norm(track.curve().at(a, 0) - track.curve().at(b, 0));
    return angle_between(track.at(a), track.at(b)) / kRadiansPerDegree;
  };
  const Mover mover{track.journey(), speed, gap, " degrees"};
  std::vector<Flaw> flaws;
  find_speed_jumps(mover, flaws);
  if (!track.curve().timeline().has_keys()) return flaws;
  const std::vector<double> times = key_times(track.curve().timeline());
  for (std::size_t i = 1; i < times.size(); ++i) find_drift(mover, times[i - 1], times[i], flaws);
  return flaws;
}

void keep_worst(std::vector<Flaw>& flaws) {
  constexpr std::size_t kMostPerCode = 20;
  std::ranges::stable_sort(flaws, std::greater{}, &Flaw::severity);
  std::map<std::string_view, std::size_t> counts;
  std::erase_if(flaws, [&](const Flaw& flaw) { return ++counts[flaw.code] > kMostPerCode; });
  for (const auto& [code, count] : counts) {
    if (count <= kMostPerCode) continue;
    std::ranges::find(flaws, code, &Flaw::code)->detail += " It is the worst of " + std::to_string(count) +
                                                           "; the worst " + std::to_string(kMostPerCode) +
                                                           " are listed.";
  }
  std::ranges::stable_sort(flaws, {}, &Flaw::time);
}

}  // namespace keyrail
