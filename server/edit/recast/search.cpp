// Finds the first way of rewriting a motion that gives the right result.

#include <algorithm>
#include <utility>

#include "camera/shot/shot.hpp"
#include "document/change/camera_keys.hpp"
#include "document/compile/camera_channels.hpp"
#include "document/compile/check.hpp"
#include "edit/recast/compare.hpp"

namespace keyrail {
namespace {

constexpr const CameraChannel& kRotation = channel_named("rotation");

/// A transported horizon is computed to about this many degrees.
constexpr double kAimRounding = 1e-5;

/// Empty if the document is wrong, which only means that this way of rewriting it has failed.
std::optional<Model> try_compile(const Document& document) {
  try {
    return check_with(compile_motion, document).model;
  } catch (const Problem& problem) {
    if (problem.status() != 422) throw;
    return std::nullopt;
  }
}

/// A part, and how far down the list of ways to rewrite it the search has come.
struct Trial {
  Part part;
  bool was_shared = false;  ///< On the camera's own keys.
  int attempt = 0;
  bool is_fitted = false;
  std::optional<Rewrite> result;

  void fail() {
    ++attempt;
    result.reset();
  }
  void force_fit() {
    if (!std::exchange(is_fitted, true)) result.reset();
  }
};

class Search {
 public:
  Search(const Recast& recast, const Step& step)
      : recast_(recast),
        model_(step.model()),
        original_(step.document()),
        options_{.accuracy = {step.positive("tolerance").value_or(Accuracy{}.tolerance),
                              std::min(step.limits.keys, kMostPieces)}} {
    split_into_parts();
  }

  StepResult run() {
    if (std::optional<Document> whole = recast_.change_whole(original_); whole && is_right(*whole))
      return result_of(std::move(*whole));
    while (true) {
      Document document = assemble();
      if (!needs_another_round(document)) return result_of(with_keys_shared_again(std::move(document)));
    }
  }

 private:
  void split_into_parts() {
    if (!model_.camera()) {
      trials_.push_back({{"", original_, PartMotion(model_, nullptr), form_of(model_)}});
      return;
    }
    camera_ = original_;
    for (const CameraChannel& channel : kCameraChannels) {
      const PartMotion motion(model_, &channel);
      const bool was_shared =
          motion.exists() && original_.header.find(member_of(original_.header, channel)) == nullptr;
      if (was_shared) detach_channel(camera_, channel);
      const std::string member = member_of(camera_.header, channel);
      if (!is_track(camera_, member)) continue;
      ValueForm form = channel.dimension == 1 ? ValueForm::number : ValueForm::array;
      if (&channel == &kRotation) form = ValueForm::quaternion;
      trials_.push_back({{member, channel_track(camera_, member), motion, form}, was_shared});
    }
  }

  /// Errors in lengths grow with the scale, so those are fitted more closely.
  [[nodiscard]] double scale_of(const PartMotion& motion) const {
    const bool is_length =
        motion.channel() == nullptr || motion.channel()->unit == CameraChannel::Unit::length;
    return is_length && motion.rotation() == nullptr ? recast_.largest_scale() : 1;
  }

  [[nodiscard]] Rewrite fitted(const Part& part, const ReduceOptions& options) const {
    // A channel that is shorter than its camera keeps its own span, and so goes on outside as it did.
    const Span& own = part.motion.journey().span();
    const bool keeps_span = !part.motion.is_retimed() && !part.motion.journey().timeline().closed() &&
                            recast_.from() == model_.span().start && recast_.to() == model_.span().end;
    const Signal signal = keeps_span ? part.motion.signal(own.start, own.end)
                                     : part.motion.signal(recast_.from(), recast_.to());
    Rewrite fit = fit_track(signal, part.motion.journey(), part.form, part.motion.channel(), options);
    for (const std::string_view kept : {"name", "meta", "fps"}) {
      if (const Member* member = part.track.header.find(kept)) fit.track.header.members.push_back(*member);
    }
    fit.track.keys.rate = part.track.keys.rate;
    if (part.member == "roll" && camera_.header.find("unwrap") != nullptr)
      fit.track.header.set("unwrap", "false");
    return fit;
  }

  void find_result(Trial& trial) const {
    const double scale = scale_of(trial.part.motion);
    ReduceOptions options = options_;
    options.accuracy.tolerance /= scale;
    while (!trial.result) {
      if (!trial.is_fitted) trial.result = recast_.rewrite(trial.part, trial.attempt, options);
      if (!trial.result) {
        trial.is_fitted = true;
        trial.result = fitted(trial.part, options);
      }
      trial.result->max_error *= scale;
      if (recast_.change(trial.result->track, trial.part.motion.channel()) || trial.is_fitted) return;
      trial.fail();
    }
  }

  Document assemble() {
    if (!model_.camera()) {
      find_result(trials_.front());
      return trials_.front().result->track;
    }
    for (Trial& trial : trials_) find_result(trial);
    const bool drops_pacing =
        model_.camera()->is_retimed() && (bakes_aim_ || std::ranges::any_of(trials_, &Trial::is_fitted));
    // Fitted keys are at the camera's own times, which works only if no channel is retimed any more.
    for (Trial& trial : trials_) {
      if (drops_pacing) trial.force_fit();
      find_result(trial);
    }

    Document camera = camera_;
    recast_.change(camera, nullptr);
    for (const Trial& trial : trials_) {
      const CameraChannel& channel = *trial.part.motion.channel();
      const std::string member = trial.is_fitted ? std::string(channel.name) : trial.part.member;
      if (member != trial.part.member) camera.header.erase(trial.part.member);
      put_channel_track(camera, member, trial.result->track);
      if (trial.is_fitted && channel.track == &CameraSpec::position)
        erase_all(camera, {"pacing", "retime", "period"});
    }
    if (bakes_aim_) bake_aim(camera);
    return camera;
  }

  static void erase_all(Document& camera, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      camera.header.erase(name);
      camera.channel_keys.erase(std::string(name));
    }
  }

  void bake_aim(Document& camera) {
    const Camera& old = *model_.camera();
    const auto put = [&](const CameraChannel& channel, Signal signal, ValueForm form, double scale) {
      signal.knots = unroll_knots(old.span(), old.knots(), recast_.from(), recast_.to(), kMostPieces);
      ReduceOptions options = options_;
      options.accuracy.tolerance /= scale;
      Rewrite fit = fit_track(signal, old.position().journey(), form, &channel, options);
      recast_.change(fit.track, &channel);
      aim_error_ = std::max(aim_error_, fit.max_error * scale);
      put_channel_track(camera, std::string(channel.name), std::move(fit.track));
    };
    erase_all(camera,
              {"target", "screen", "roll", "euler", "horizon", "up", "up_from", "unwrap", "shortest"});
    put(kRotation, rotation_signal(old, old.space()), ValueForm::quaternion, 1);
    if (!old.spec().target || old.spec().focus_distance) return;
    const CameraChannel& focus = channel_named("focus_distance");
    put(focus, {[&](double time, Side side) { return old.lens_value(focus, time, old.space(), side); }},
        ValueForm::number, recast_.largest_scale());
  }

  [[nodiscard]] bool is_replaced_by_aim(const Trial& trial) const {
    const CameraChannel* channel = trial.part.motion.channel();
    return bakes_aim_ && channel->role == CameraChannel::Role::pose &&
           channel->track != &CameraSpec::position;
  }

  [[nodiscard]] bool is_right(const Trial& trial, const Model& after) const {
    return is_replaced_by_aim(trial) || has_expected_part(recast_, model_, after, trial.part.motion.channel(),
                                                          trial.result ? 2 * trial.result->max_error : 0);
  }

  /// A rotation channel alone has been compared as a part already.
  [[nodiscard]] bool is_aimed_right(const Model& after) const {
    if (!model_.camera() || bakes_aim_ || model_.camera()->spec().rotation) return true;
    return has_expected_aim(recast_, *model_.camera(), *after.camera(),
                            kAimRounding + (max_error() > 0 ? aim_slack() : 0));
  }

  /// With fitted positions the aim is only as good as they are. It counts as the same if it is this near.
  [[nodiscard]] double aim_slack() const { return options_.accuracy.tolerance / kRadiansPerDegree; }

  [[nodiscard]] bool is_right(const Document& document) const {
    const std::optional<Model> after = try_compile(document);
    return after && has_expected_span(recast_, *after) &&
           std::ranges::all_of(trials_, [&](const Trial& trial) { return is_right(trial, *after); }) &&
           is_aimed_right(*after);
  }

  /// Moves on to the next way for whatever is wrong. Returns false if nothing is.
  bool needs_another_round(const Document& document) {
    const std::optional<Model> after = try_compile(document);
    const bool has_span = after && has_expected_span(recast_, *after);
    bool is_wrong = !has_span;
    bool can_go_on = false;
    for (Trial& trial : trials_) {
      if (has_span && is_right(trial, *after)) continue;
      is_wrong = true;
      if (!trial.is_fitted) trial.fail();
      can_go_on = can_go_on || !trial.is_fitted;
    }
    if (can_go_on) return true;
    if (!is_wrong && is_aimed_right(*after)) return false;
    // What is left is a closed camera whose channels disagree on their lap, or one whose aim has changed.
    if (is_wrong && !std::ranges::all_of(trials_, &Trial::is_fitted)) {
      std::ranges::for_each(trials_, &Trial::force_fit);
      return true;
    }
    if (model_.camera() && !std::exchange(bakes_aim_, true)) return true;
    if (!after) return false;  // Checking the result will name the cause.
    throw TooMuch("The result cannot be written within the tolerance. Use a wider one.");
  }

  /// Puts channels back on the camera's own keys, each only if that changes nothing.
  [[nodiscard]] Document with_keys_shared_again(Document camera) const {
    if (!model_.camera()) return camera;
    for (const Trial& trial : trials_) {
      if (!trial.was_shared || trial.is_fitted || is_replaced_by_aim(trial)) continue;
      const CameraChannel& channel = *trial.part.motion.channel();
      std::vector<SentKey> keys;
      bool has_handles = false;
      const KeyList listed = listed_keys(camera, &channel);
      listed.for_each([&](const Key& key) {
        keys.emplace_back(key, listed.time_of(key), keys.size());
        has_handles = has_handles || key.has_any(kHandleFields);
      });
      if (has_handles && channel.track != &CameraSpec::position) continue;
      Document shared = camera;
      erase_all(shared, {trial.part.member});
      shared.keys = merge_keys(shared.keys, keys);
      if (const Member* shortest = trial.part.track.header.find("shortest"))
        shared.header.set("shortest", shortest->json);
      if (is_right(shared)) camera = std::move(shared);
    }
    if (camera.keys.pages.empty() && !original_.keys.pages.empty())
      erase_all(camera, {"interpolation", "ease", "tension", "continuity", "bias"});
    return camera;
  }

  [[nodiscard]] double max_error() const {
    double worst = aim_error_;
    for (const Trial& trial : trials_) {
      if (trial.result && !is_replaced_by_aim(trial)) worst = std::max(worst, trial.result->max_error);
    }
    return worst;
  }

  [[nodiscard]] StepResult result_of(Document document) const {
    StepResult result{std::move(document), {{{"max_error", json_number(max_error())}}}};
    for (const Trial& trial : trials_) {
      if (!trial.is_fitted || is_replaced_by_aim(trial)) continue;
      const std::string what =
          trial.part.member.empty() ? "The track" : "The channel " + in_quotes(trial.part.member);
      result.warnings.push_back(
          {"refitted", what + " got new keys, within the tolerance, since its own cannot say the result."});
    }
    if (bakes_aim_) {
      result.warnings.push_back(
          {"refitted",
           "The camera got rotation keys, within the tolerance, since it would otherwise "
           "have been aimed differently."});
    }
    return result;
  }

  const Recast& recast_;
  const Model& model_;
  const Document& original_;
  ReduceOptions options_;
  Document camera_;  ///< With every channel detached.
  std::vector<Trial> trials_;
  bool bakes_aim_ = false;
  double aim_error_ = 0;
};

}  // namespace

StepResult Recast::run(const Step& step) const { return Search(*this, step).run(); }

}  // namespace keyrail
