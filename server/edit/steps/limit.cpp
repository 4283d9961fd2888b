// The same path, retimed to keep to limits on speed, acceleration, jerk and angular speed.

#include "curve/retime/limit.hpp"

#include <algorithm>
#include <utility>

#include "curve/analysis/baked.hpp"
#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "document/change/build.hpp"
#include "edit/steps/limit_camera.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

LimitOptions read_options(const Step& step) {
  const Model& model = step.model();
  for (const char* name : {"speed", "acceleration", "jerk"}) {
    if (model.rotation() && step.fields.has(name)) {
      step.fields.refuse("conflicting_fields", name,
                         std::string(name) +
                             " limits a position, and this is a rotation track. Give "
                             "angular_speed, in radians per second.");
    }
  }
  if (model.track() && step.fields.has("angular_speed")) {
    step.fields.refuse(
        "conflicting_fields", "angular_speed",
        "angular_speed limits a camera or a rotation track, and this track does not turn. Give "
        "speed, acceleration or jerk.");
  }
  LimitOptions options;
  const auto read = [&](const char* name) { return step.positive(name).value_or(kNoLimit); };
  options.limits = {read("speed"), read("acceleration"), read("jerk"), read("angular_speed")};
  if (!options.limits.limit_position() && options.limits.angular_speed == kNoLimit) {
    step.fields.refuse("missing_field", model.rotation() ? "angular_speed" : "speed",
                       "Give at least one limit: speed, acceleration, jerk or angular_speed.");
  }
  if (step.fields.flag("fastest").value_or(false)) options.goal = LimitGoal::fastest;
  options.tolerance = step.positive("tolerance").value_or(options.tolerance);
  options.most_keys = step.limits.keys;
  options.progress = step.progress;
  return options;
}

/// The header without the members that the new keys replace.
Header without_motion(Header header) {
  for (const char* name : {"interpolation", "ease", "tension", "continuity", "bias", "closed", "period",
                           "pacing", "retime", "shortest", "unwrap", "curve", "duration", "euler"})
    header.erase(name);
  return header;
}

Header figures_json(const LimitFigures& figures, const Model& model, std::size_t keys) {
  std::string peaks;
  JsonWriter json(peaks);
  const auto write = [&](const char* name, const Peak& peak) {
    json.key(name).begin_object().key("time").number(peak.time).key("value").number(peak.value).end_object();
  };
  json.begin_object();
  if (!model.rotation()) {
    write("speed", figures.peaks.speed);
    write("acceleration", figures.peaks.acceleration);
    write("jerk", figures.peaks.jerk);
  }
  if (!model.track()) write("angular_speed", figures.peaks.angular_speed);
  json.end_object();
  Header reached{{{"changed", figures.is_changed ? "true" : "false"},
                  {"duration", json_number(figures.duration)},
                  {"duration_without_jerk_limit", json_number(figures.duration_without_jerk_limit)},
                  {"peaks", std::move(peaks)}}};
  if (figures.is_changed) reached.set("keys", std::to_string(keys));
  return reached;
}

/// Warns of the first jump in a track that its author did not mark as a cut, such as a step.
template <class Path>
void warn_of_jump(const Path& track, Metric metric, std::vector<Warning>& warnings) {
  const Journey& journey = track.journey();
  std::vector<double> cuts;
  for (const Joint& joint : journey.timeline().joints()) {
    if (joint.cut) cuts.push_back(journey.paced_time(joint.time));
  }
  const Signal signal = signal_of(track, track.span().start, track.span().end);
  const double size = metric == Metric::distance ? journey.length() : 1;
  for (const double time : signal.knots) {
    const Vector before = signal.at(time, Side::arriving);
    Vector after = signal.at(time, Side::leaving);
    if (metric == Metric::rotation && dot(before, after) < 0) after = after * -1;
    if (!is_jump(before, after, size) || std::ranges::binary_search(cuts, time)) continue;
    warnings.push_back(
        {"assumed", "The jump at time " + roughly(time) +
                        ", like any other, is taken for a cut and stays, since it has no path to "
                        "slow down along. To travel there, give its keys an interpolation that "
                        "does not jump."});
    return;
  }
}

void warn_of_path(const Track& path, const LimitOptions& options, std::size_t keys,
                  std::vector<Warning>& warnings) {
  if (options.limits.limit_position()) warn_of_jump(path, Metric::distance, warnings);
  // Frames that lie within the tolerance of a smooth curve need fewer keys than there are frames.
  if (!options.limits.forbid_speed_jumps() || keys <= path.curve().timeline().segments()) return;
  if (const std::optional<Frames> frames = baked_frames(path); frames && frames->steps.front().is_straight) {
    warnings.push_back(
        {"assumed",
         "The corners between these frames are larger than the tolerance, so they are taken as "
         "part of the path and the move slows for each. To go faster, put a 'smooth' step first, or "
         "raise the tolerance."});
  }
}

StepResult limit_track(const Step& step, const LimitOptions& options) {
  const Model& model = step.model();
  const LimitedTrack limited =
      model.track() ? limit(*model.track(), options) : limit(*model.rotation(), options);
  const std::size_t keys = limited.keys ? limited.keys->keys() : 0;
  StepResult result{step.document(), figures_json(limited.figures, model, keys)};
  if (model.track()) warn_of_path(*model.track(), options, keys, result.warnings);
  if (model.rotation()) warn_of_jump(*model.rotation(), Metric::rotation, result.warnings);
  if (!limited.keys) return result;

  result.document = track_document(*limited.keys, form_of(model));
  Header header = without_motion(step.document().header);
  header.erase("before");
  header.erase("after");
  for (Member& member : result.document.header.members) header.set(member.name, std::move(member.json));
  result.document.header = std::move(header);
  result.document.keys.rate = step.document().keys.rate;
  return result;
}

StepResult limit_camera(const Step& step, const LimitOptions& options) {
  const Camera& camera = *step.model().camera();
  const LimitedCamera limited = limit(camera, options);
  const std::size_t keys = limited.channels.empty() ? 0 : limited.channels.front().keys.keys();
  StepResult result{step.document(), figures_json(limited.figures, step.model(), keys)};
  warn_of_path(camera.position(), options, keys, result.warnings);
  if (camera.spec().rotation && options.limits.angular_speed < kNoLimit)
    warn_of_jump(*camera.spec().rotation, Metric::rotation, result.warnings);
  if (limited.channels.empty()) return result;

  result.document = {
      Collection::cameras, without_motion(step.document().header), {{}, step.document().keys.rate}};
  for (const auto& [channel, spec] : limited.channels) set_channel(result.document, field_of(*channel), spec);
  if (limited.has_keyed_view) {
    for (const char* name : {"roll", "horizon", "up", "up_from"}) result.document.header.erase(name);
    result.warnings.push_back(
        {"dropped",
         "The camera looked along its path, and the rounded path would turn it faster than angular_speed "
         "allows. It now has a rotation, which gives the same view as before.",
         step.fields.pointer("angular_speed")});
  }
  if (limited.has_other_ends) {
    result.warnings.push_back({"dropped",
                               "Outside its span the limited camera holds or repeats as a whole, and the "
                               "original's channels each went their own way."});
  }
  return result;
}

StepResult run_limit(Step& step) {
  const LimitOptions options = read_options(step);
  try {
    StepResult result = step.model().camera() ? limit_camera(step, options) : limit_track(step, options);
    if (options.goal == LimitGoal::fastest && !result.reached.find("keys")) {
      result.warnings.push_back(
          {"no_effect",
           "Nothing that these limits apply to moves, so there is no fastest timing and the "
           "move is unchanged.",
           step.fields.pointer("fastest")});
    }
    return result;
  } catch (const SpecError& error) {
    if (!step.fields.has(error.place().field)) throw;
    step.fields.refuse(error.code(), error.place().field, error.what());
  }
}

}  // namespace

StepKind limit_step() {
  return {"limit", {"speed", "acceleration", "jerk", "angular_speed", "fastest", "tolerance"}, run_limit};
}

}  // namespace keyrail
