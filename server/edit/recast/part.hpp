#pragma once

// A track, or one channel of a camera, as a step that keeps keys sees it.

#include <optional>
#include <string>

#include "curve/fit/reduce.hpp"
#include "document/change/build.hpp"

namespace keyrail {

/// The motion of a track, or of one channel of a camera at the camera's times. It refers to the model.
class PartMotion {
 public:
  /// `channel` is null for a track.
  PartMotion(const Model& model, const CameraChannel* channel);

  /// False for a channel that the camera does not have.
  [[nodiscard]] bool exists() const { return values_ != nullptr || rotation_ != nullptr; }
  [[nodiscard]] const CameraChannel* channel() const { return channel_; }
  /// Null unless it is a rotation.
  [[nodiscard]] const RotationTrack* rotation() const { return rotation_; }
  [[nodiscard]] const Journey& journey() const {
    return rotation_ != nullptr ? rotation_->journey() : values_->journey();
  }
  /// The keys' own numbers, by the keys' own timing.
  [[nodiscard]] const Curve& curve() const {
    return rotation_ != nullptr ? rotation_->curve() : values_->curve();
  }
  [[nodiscard]] bool is_retimed() const { return retimer_ != nullptr; }

  /// A rotation is a unit quaternion.
  [[nodiscard]] Vector at(double time, Side side = Side::leaving) const;
  /// The time of the keys that is reached at `time`. Only a pacing makes the two differ.
  [[nodiscard]] double keyed_time(double time, Side side) const;
  /// Its motion from one time to another, for fitting.
  [[nodiscard]] Signal signal(double from, double to) const;

 private:
  const CameraChannel* channel_;
  const Track* values_ = nullptr;
  const RotationTrack* rotation_ = nullptr;
  const Camera* retimer_ = nullptr;  ///< The camera, if the channel keeps step with its paced position.
};

struct Part {
  std::string member;  ///< Of the camera; empty for a track.
  Document track;      ///< A channel that was on the camera's own keys is a track here.
  PartMotion motion;
  ValueForm form;  ///< How fitted keys are written.
};

/// A track that moves as a part does, exactly or within `max_error`.
struct Rewrite {
  Document track;
  double max_error = 0;
};

/// A track of few keys that stays within the tolerance of a signal, and goes on outside as `outside` does.
Rewrite fit_track(const Signal& signal, const Journey& outside, ValueForm form, const CameraChannel* channel,
                  const ReduceOptions& options);

/// Gives a key the tangents that it has now, so that they stay the same whatever happens to its neighbours.
/// Each scheme is that of the segment on that side, if there is one.
void freeze_tangents(Key& key, const Part& part, std::optional<Interpolation> arriving,
                     std::optional<Interpolation> leaving);

/// The derivative that `in` or `out` must give at a time for a segment of that scheme to stay as it is.
Vector tangent_at(const Part& part, double time, Side side, Interpolation scheme);

/// Whether a camera's member is a track, rather than a constant or missing.
bool is_track(const Document& camera, const std::string& member);
/// Takes such a track out as a document of its own, and puts it back.
Document channel_track(const Document& camera, const std::string& member);
void put_channel_track(Document& camera, const std::string& member, Document track);

}  // namespace keyrail
