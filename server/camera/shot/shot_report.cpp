#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "camera/rig/framing.hpp"
#include "camera/sequence.hpp"
#include "camera/shot/sequence_flaws.hpp"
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
  if (!camera.has_target()) return;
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

void find_lost_framing(const Camera& camera, std::span<const double> knots, std::vector<Flaw>& flaws) {
  constexpr double kVisible = 1e-3;
  if (!camera.spec().screen) return;
  const auto miss = [&](double time, Side side) {
    const Vec3 way = convert_point(camera.to_target(time, side), camera.space(), Space::gltf);
    const ScreenPoint place = place_on_screen(camera.frustum(time, Space::gltf, side),
                                              conjugated(camera.orientation(time, Space::gltf, side)) * way);
    const ScreenPoint wanted = camera.screen(time, side);
    return std::hypot(place[0] - wanted[0], place[1] - wanted[1]);
  };
  for (const Peak& peak : episodes(miss, knots, kVisible)) {
    flaws.push_back(
        {"off_screen", peak.time,
         "The target is not at its place on the screen. It is too steeply above or below for a level "
         "camera, or too near for an orthographic one.",
         "Bring 'screen' nearer the middle here, or move the camera back.", peak.value});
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

/// The camera without its shake, which is no flaw. Null if it has none.
std::unique_ptr<const Camera> without_shake(const Camera& camera) {
  if (!camera.shakes()) return nullptr;
  CameraSpec spec = camera.spec();
  spec.shake.reset();
  return std::make_unique<const Camera>(std::move(spec));
}

/// For a camera with no shake and no shots.
std::vector<Flaw> channel_flaws(const Camera& camera, const ShotFrames& frames,
                                std::span<const double> knots) {
  std::vector<Flaw> flaws =
      frames.position() == nullptr ? path_flaws(camera.position()) : std::vector<Flaw>();
  flaws.insert(flaws.end(), frames.flaws().begin(), frames.flaws().end());
  if (camera.spec().position_follows || camera.spec().target_follows) {
    // The edits that cure these rewrite keys, which a camera that follows refuses.
    for (Flaw& flaw : flaws) {
      flaw.steps.clear();
      flaw.cure += " If it comes from the track that the camera follows, mend that, or add damping.";
    }
  }
  find_wrapped_angles(camera, flaws);
  find_poles(camera, knots, flaws);
  find_target_passes(camera, knots, flaws);
  find_lost_framing(camera, knots, flaws);
  find_lost_moves(camera, flaws);
  return flaws;
}

/// Finds the flaws of each camera in a sequence once, however often it plays.
class FlawFinder {
 public:
  std::vector<Flaw> of(const Camera& camera) {
    if (const auto known = found_.find(&camera); known != found_.end()) return known->second;
    const std::unique_ptr<const Camera> copy = without_shake(camera);
    const Camera& steady = copy ? *copy : camera;
    return found_[&camera] = steady.sequence() != nullptr
                                 ? of_shots(steady)
                                 : channel_flaws(steady, ShotFrames(steady), steady.knots());
  }

 private:
  std::vector<Flaw> of_shots(const Camera& camera) {
    std::vector<Flaw> flaws = sequence_flaws(camera, [this](const Camera& shot) { return of(shot); });
    for (const Sequence::Placed& shot : camera.sequence()->shots()) {
      if (shot.blend_end > shot.start)
        find_target_passes(camera, camera.knots(shot.start, shot.blend_end), flaws);
    }
    return flaws;
  }

  std::map<const Camera*, std::vector<Flaw>> found_;
};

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

  const auto angular_speed = [&](double time, Side side) {
    return glm::length(turning.angular_velocity(time, side));
  };
  Peak fastest_turn;
  if (camera.sequence() != nullptr) {
    report.peaks = motion_peaks(position, knots);
    fastest_turn = highest_peak(angular_speed, knots);
    report.flaws = FlawFinder().of(camera);
  } else {
    const std::unique_ptr<const Camera> steady = without_shake(camera);
    const ShotFrames frames(steady ? *steady : camera);
    report.peaks =
        motion_peaks(position, knots, frames.cuts(), camera.has_plain_path() ? frames.position() : nullptr);
    fastest_turn = std::ranges::max(highest_peak(outside_cuts(angular_speed, frames.cuts()), knots),
                                    frames.turning_along_path(), {}, &Peak::value);
    report.flaws =
        steady ? channel_flaws(*steady, frames, steady->knots()) : channel_flaws(camera, frames, knots);
  }
  convert_lengths(report, camera.space(), space);
  report.peaks.push_back({"angular_speed", fastest_turn});
  keep_worst(report.flaws);
  return shot;
}

}  // namespace keyrail
