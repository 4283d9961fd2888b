// Cuts are looked for in each channel, as the edit `cuts` does. Jitter is looked for in the position, the
// view and the field of view, whichever channels those come from, because they are what the edit `smooth`
// changes.

#include "camera/shot/shot_frames.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

constexpr FlawSubject kPosition{"The position"};
constexpr FlawSubject kView{"The view", true};
constexpr FlawSubject kFov{"The field of view", true};
/// What has no jitter is still refitted by `smooth`, within this many times its rounding.
constexpr double kRefitMargin = 10;

/// For any channel but the position.
template <class AnyTrack>
std::optional<Frames> channel_frames(const Camera& camera, const AnyTrack* track) {
  std::optional<Frames> frames = track != nullptr ? baked_frames(*track) : std::nullopt;
  if (frames && camera.is_retimed()) frames->apply_pacing(camera.position().journey());
  return frames;
}

/// Another quantity at the same frames. `change(from, to)` is its change between two times.
template <class Change>
std::vector<FrameStep> steps_at(const Camera& camera, const Frames& frames, const Change& change) {
  std::vector<Joint> cuts = camera.joints();
  std::erase_if(cuts, [](const Joint& joint) { return !joint.cut; });
  std::vector<FrameStep> steps = frames.steps;
  for (FrameStep& step : steps) {
    WorkWatch::step();
    const auto next_cut = std::ranges::upper_bound(cuts, step.from, {}, &Joint::time);
    step.ends_in_jump = step.ends_in_jump || (next_cut != cuts.end() && next_cut->time <= step.to);
    step.change = change(step.from, step.to);
  }
  return steps;
}

std::vector<FrameStep> view_steps(const Camera& camera, const Frames& frames) {
  const auto view = [&](double time) { return camera.pose(time, camera.space()).rotation; };
  return steps_at(camera, frames, [&](double from, double to) {
    return to_vector(rotation_vector(view(to) * conjugated(view(from))) / kRadiansPerDegree);
  });
}

std::vector<FrameStep> fov_steps(const Camera& camera, const Frames& frames) {
  return steps_at(camera, frames,
                  [&](double from, double to) { return Vector{camera.fov(to) - camera.fov(from)}; });
}

double tolerance_for(const Jitter& jitter, double least) {
  return std::max(jitter.is_visible ? jitter.tolerance : 0, kRefitMargin * least);
}

}  // namespace

void ShotFrames::add_cuts(const FlawSubject& subject, const std::optional<Frames>& frames) {
  if (!frames) return;
  for (const FrameJump& cut : frames->cuts) {
    const auto later = std::ranges::upper_bound(cuts_, cut.from, {}, &FrameJump::to);
    if (later != cuts_.end() && later->from < cut.to) continue;  // An earlier channel jumps here too.
    cuts_.insert(later, cut);
    flaws_.push_back(cut_flaw(subject, cut));
  }
}

ShotFrames::ShotFrames(const Camera& camera) {
  const CameraSpec& spec = camera.spec();
  const std::optional<Frames> path = baked_frames(camera.position());
  const std::optional<Frames> rotation = channel_frames(camera, spec.rotation.get());
  const std::optional<Frames> target = channel_frames(camera, spec.target.get());
  const std::optional<Frames> zoom = channel_frames(camera, camera.zoom_track());
  std::optional<Frames> roll = channel_frames(camera, spec.roll.get());
  // A roll that wraps is a flaw of its own.
  if (roll) std::erase_if(roll->cuts, [](const FrameJump& cut) { return cut.size > 180; });
  add_cuts(kPosition, path);
  add_cuts({"The rotation", true}, rotation);
  add_cuts({"The target"}, target);
  add_cuts({"The roll", true}, roll);
  add_cuts({"The zoom"}, zoom);

  const double least = least_jitter(camera.position());
  if (path) position_.emplace(path->steps, cuts_);
  const Jitter shake = position_ ? position_->jitter(least) : Jitter{};
  const Jitter breathing =
      zoom ? SampledMotion(fov_steps(camera, *zoom), cuts_).jitter(kLeastAngleJitter) : Jitter{};

  const Frames* aim = nullptr;
  for (const std::optional<Frames>* frames :
       std::array<const std::optional<Frames>*, 3>{&roll, &target, &rotation})
    aim = *frames ? &**frames : aim;
  // Without a rotation, the view also depends on the position.
  const Frames* viewed = aim == nullptr && path && !spec.rotation ? &*path : aim;
  Jitter wobble;
  if (viewed != nullptr) {
    const SampledMotion view(view_steps(camera, *viewed), cuts_);
    wobble = view.jitter(kLeastAngleJitter);
    if (path && !spec.rotation && !spec.target) turning_along_path_ = view.peak(1);
    turning_along_path_.value *= kRadiansPerDegree;
  }

  const Smoothing smoothing{
      !cuts_.empty(), tolerance_for(shake, least),
      std::max(tolerance_for(wobble, kLeastAngleJitter), tolerance_for(breathing, kLeastAngleJitter))};
  if (shake.is_visible) flaws_.push_back(jitter_flaw(kPosition, shake, smoothing));
  if (wobble.is_visible && aim != nullptr) flaws_.push_back(jitter_flaw(kView, wobble, smoothing));
  if (breathing.is_visible) flaws_.push_back(jitter_flaw(kFov, breathing, smoothing));
  if (!position_ || shake.is_visible) return;
  for (Flaw& flaw : speed_jump_flaws(kPosition, *position_, smoothing)) flaws_.push_back(std::move(flaw));
}

}  // namespace keyrail
