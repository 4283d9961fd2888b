#pragma once

// For the steps that move a motion in time or space and keep its keys. Each way of rewriting the keys is
// checked against the motion that it should give, and the first that passes is kept:
//   1. The document's keys, just as they are laid out.
//   2. Each channel by itself, in the ways that the step offers.
//   3. New keys for that channel, within the tolerance.
// If a camera would then be aimed differently, as one that looks along a reversed path is, it gets rotation
// keys.

#include <optional>

#include "edit/base/step.hpp"
#include "edit/recast/key_rows.hpp"
#include "edit/recast/part.hpp"

namespace keyrail {

class Recast {
 public:
  /// `from` and `to` are the part of the old motion that is kept. `times` may have a factor of -1.
  Recast(double from, double to, const LinearTimeMap& times) : from_(from), to_(to), times_(times) {}
  virtual ~Recast() = default;

  /// Reads the step's `tolerance`. The result says what error it reached.
  StepResult run(const Step& step) const;

  [[nodiscard]] double from() const { return from_; }
  [[nodiscard]] double to() const { return to_; }
  [[nodiscard]] const LinearTimeMap& times() const { return times_; }

  /// Changes the keys and members of a track. For a camera it changes its own keys and its members other than
  /// tracks. `channel` is null unless the document is a camera's channel. Returns false if keys cannot say
  /// the result. It must work on what fit_track() gives.
  virtual bool change(Document& document, const CameraChannel* channel) const = 0;

  /// Tracks that move as the part does, for change() to work on, the best first. Empty past the last.
  [[nodiscard]] virtual std::optional<Rewrite> rewrite(const Part& part, int attempt,
                                                       const ReduceOptions& /*options*/) const {
    return attempt == 0 ? std::optional(Rewrite{part.track}) : std::nullopt;
  }

  /// What a part's value becomes. The camera's whole orientation goes through this too, as a rotation.
  [[nodiscard]] virtual Vector new_value(const Vector& value, const CameraChannel* /*channel*/) const {
    return value;
  }
  /// The most that change() multiplies a length by.
  [[nodiscard]] virtual double largest_scale() const { return 1; }

  /// The document with change() applied to it and to each of its channels' tracks.
  [[nodiscard]] std::optional<Document> change_whole(Document document) const;

 private:
  double from_;
  double to_;
  LinearTimeMap times_;
};

/// For shift and stretch, which keys always say exactly.
StepResult map_motion_times(const Step& step, const LinearTimeMap& times, std::string_view field);

}  // namespace keyrail
