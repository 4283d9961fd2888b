#include <algorithm>
#include <cmath>
#include <utility>

#include "camera/shot/shot.hpp"
#include "camera/shot/shot_frames.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

/// A level view that passes this near to straight up or down spins visibly.
constexpr double kPoleDegrees = 3;
/// A camera passes through its target when it comes within this share of its greatest distance from it.
constexpr double kTargetShare = 0.01;

/// The peaks of a quantity that reach `floor`, with one for each stretch of time that stays above it.
std::vector<Peak> episodes(const Quantity& quantity, std::span<const double> knots, double floor) {
  std::vector<Peak> found;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    for (const Peak& peak : local_peaks(quantity, knots[i - 1], knots[i])) {
      if (peak.value < floor) continue;
      if (found.empty() || quantity((found.back().time + peak.time) / 2, Side::leaving) < floor) {
        found.push_back(peak);
      } else if (peak.value > found.back().value) {
        found.back() = peak;
      }
    }
  }
  return found;
}

void find_poles(const Camera& camera, std::span<const double> knots, std::vector<Flaw>& flaws) {
  const CameraSpec& spec = camera.spec();
  if (spec.rotation || spec.horizon != Horizon::level) return;
  const auto steepness = [&](double time, Side side) {
    return -glm::length(
        glm::cross(camera.pose(time, spec.space, side).forward(), camera.world_up(time, side)));
  };
  for (const Peak& peak : episodes(steepness, knots, -std::sin(kPoleDegrees * kRadiansPerDegree))) {
    const double degrees = std::round(100 * std::asin(-peak.value) / kRadiansPerDegree) / 100;
    flaws.push_back({"pole", peak.time,
                     "The view passes within " + roughly(std::abs(degrees)) +
                         " degrees of the pole, straight up or down, where a level horizon spins round.",
                     R"(Set "horizon": "transport", choose another "up", or pass further to one side.)",
                     peak.value, R"([{"op":"set","values":{"horizon":"transport"}}])"});
  }
}

void find_target_passes(const Camera& camera, std::span<const double> knots, std::vector<Flaw>& flaws) {
  if (!camera.spec().target) return;
  const auto range = [&](double time, Side side) { return norm(to_vector(camera.to_target(time, side))); };
  const auto nearness = [&](double time, Side side) { return -range(time, side); };
  std::vector<Peak> passes = episodes(nearness, knots, -kTargetShare * highest_peak(range, knots).value);
  if (knots.size() == 1 && range(knots.front(), Side::leaving) == 0) passes.push_back({knots.front(), 0});
  for (const Peak& peak : passes) {
    flaws.push_back({"through_target", peak.time,
                     "The camera passes through its target, so the view whips round.",
                     "Move the path or the target aside, or aim with rotation keys here.", peak.value});
  }
}

/// Whether any channel but the position changes between two of the keys' own times.
bool others_change(const Camera& camera, double from, double to) {
  const auto changes = [&](const Journey* journey) {
    const double moved = journey->distance_at(to) - journey->distance_at(from);
    return moved > 1e-9 * journey->length();
  };
  return std::any_of(camera.journeys().begin() + 1, camera.journeys().end(), changes);
}

void find_lost_moves(const Camera& camera, std::vector<Flaw>& flaws) {
  const Journey& journey = camera.position().journey();
  if (!camera.is_retimed() || journey.length() == 0) return;
  const ArcLength& arcs = journey.arcs();
  const std::span<const Leg> legs = arcs.legs();
  const Timeline& timeline = journey.timeline();
  // Equal keys on a spline drift a little instead of holding, and are run through nearly as fast.
  const auto is_on_the_spot = [&](const Leg& leg) {
    const Curve& curve = camera.position().curve();
    return norm(curve.shape(leg.segment, leg.s1) - curve.shape(leg.segment, leg.s0)) <= 1e-9 * arcs.total();
  };
  for (std::size_t first = 0, end = 0; first < legs.size(); first = end + 1) {
    for (end = first; end < legs.size() && is_on_the_spot(legs[end]);) ++end;
    if (end == first) continue;
    const double from = timeline.time_of(legs[first].segment, legs[first].u0);
    const double to = timeline.time_of(legs[end - 1].segment, legs[end - 1].u1);
    if (!others_change(camera, from, to)) continue;
    const bool drifts = journey.paced_time(to) > journey.paced_time(from);
    flaws.push_back(
        {"instant_move", journey.paced_time(from),
         "The pan or zoom on the spot, keyed from " + roughly(from) + " to " + roughly(to) + ", takes " +
             (drifts ? "only as long as the position drifts" : "no time") +
             ": this pacing shares time out by distance, and retime makes the other channels follow.",
         R"(Set "retime": false to leave them on their own times, or use "pacing": "smooth".)", to - from,
         R"([{"op":"set","values":{"retime":false}}])"});
  }
}

void find_wrapped_angles(const Camera& camera, std::vector<Flaw>& flaws) {
  const auto add = [&](std::vector<Flaw> found) {
    for (Flaw& flaw : found) {
      if (camera.is_retimed()) flaw.time = camera.position().journey().paced_time(flaw.time);
      flaws.push_back(std::move(flaw));
    }
  };
  if (camera.spec().rotation) add(euler_flaws(*camera.spec().rotation));
  if (camera.spec().roll) add(roll_flaws(*camera.spec().roll));
}

void convert_lengths(Report& report, Space from, Space to) {
  report.length = convert_length(report.length, from, to);
  const Vec3 a = convert_point(to_vec3(report.bounds.min), from, to);
  const Vec3 b = convert_point(to_vec3(report.bounds.max), from, to);
  report.bounds = {{std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)},
                   {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)}};
  for (NamedPeak& named : report.peaks) named.peak.value = convert_length(named.peak.value, from, to);
}

}  // namespace

ShotReport report_on(const Camera& camera, Space space) {
  const Track& position = camera.position();
  const std::vector<double> knots = camera.knots();
  ShotReport shot{
      {camera.span().start, camera.span().end, position.journey().length(), path_bounds(position.curve())}};
  Report& report = shot.report;

  const Turning turning{[&](double time, Side side) { return camera.pose(time, space, side).rotation; },
                        [&](double time, Side side) { return camera.angular_velocity(time, space, side); }};
  std::vector<double> times;
  for (const Joint& joint : camera.joints()) times.push_back(joint.time);
  for (const Junction& junction : junctions(camera.span(), times)) {
    report.joints.push_back(continuity_at(position, junction));
    shot.rotation_orders.push_back(continuity_at(turning, junction).parametric);
  }

  const ShotFrames frames(camera);
  report.peaks = motion_peaks(position, knots, frames.cuts(), frames.position());
  convert_lengths(report, camera.space(), space);
  const auto angular_speed = [&](double time, Side side) {
    return glm::length(turning.angular_velocity(time, side));
  };
  const Peak fastest_turn = highest_peak(outside_cuts(angular_speed, frames.cuts()), knots);
  report.peaks.push_back(
      {"angular_speed", std::ranges::max(fastest_turn, frames.turning_along_path(), {}, &Peak::value)});

  if (frames.position() == nullptr) report.flaws = path_flaws(position);
  report.flaws.insert(report.flaws.end(), frames.flaws().begin(), frames.flaws().end());
  find_wrapped_angles(camera, report.flaws);
  find_poles(camera, knots, report.flaws);
  find_target_passes(camera, knots, report.flaws);
  find_lost_moves(camera, report.flaws);
  keep_worst(report.flaws);
  return shot;
}

}  // namespace keyrail
