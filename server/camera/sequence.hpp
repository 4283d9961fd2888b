#pragma once

// The timeline of a camera that is made of shots. Camera is the way to use it.

#include <span>
#include <vector>

#include "camera/blend.hpp"

namespace keyrail {

/// Immutable, so safe to share.
class Sequence {
 public:
  /// A shot in its place on the timeline.
  struct Placed {
    const Camera* camera;
    double from;  ///< In the camera's own time.
    double to;
    double start;  ///< In the sequence's time.
    double end;
    double blend_end;  ///< `start`, for a cut.
    const Ease* ease;
    bool is_blend_shortened = false;
    Blend blend;

    /// The camera's own time. At a time that to_sequence() gave, it is on the right side of the camera's key.
    [[nodiscard]] double to_local(double time, Side side) const;
    [[nodiscard]] double to_sequence(double local) const;
    [[nodiscard]] Take take(double time, Side side) const;
  };

  /// Positions and lengths come out in `space`. Throws SpecError.
  Sequence(SequenceSpec spec, Space space, double aspect);

  [[nodiscard]] const Span& span() const { return span_; }
  [[nodiscard]] std::span<const Placed> shots() const { return shots_; }
  /// Each camera that it plays, directly or within another sequence, once.
  [[nodiscard]] const std::vector<const Camera*>& cameras() const { return cameras_; }
  /// 1, if none of its cameras is a sequence.
  [[nodiscard]] std::size_t depth() const { return depth_; }
  /// Whether all its cameras have one.
  [[nodiscard]] bool has_target() const { return has_target_; }

  [[nodiscard]] std::size_t shot_at(double time) const { return moment(time, Side::leaving).shot; }
  [[nodiscard]] Derivatives position(double time, std::size_t order, Side side) const;
  /// These two are in glTF's axes.
  [[nodiscard]] Quat rotation(double time, Side side) const;
  [[nodiscard]] Vec3 angular_velocity(double time, Side side) const;

  /// `read(take)` of the shot that is playing, or a mix of two. Its result is a number, a Vec3 or a Vector.
  template <class Read>
  [[nodiscard]] auto mixed(double time, Side side, const Read& read) const {
    const Moment now = moment(time, side);
    auto value = read(shots_[now.shot].take(now.time, now.side));
    if (!now.is_blending) return value;
    const auto before = read(shots_[now.shot - 1].take(now.time, now.side));
    return decltype(value)(before + (value - before) * weight(now).value);
  }

  using SampleShot = std::function<void(const Camera&, std::span<const double> times, std::span<double> out)>;
  using SampleOne = std::function<void(double time, std::span<double> out)>;
  /// Writes `width` numbers for each time: by `shot` for a run of times that one camera plays alone, and by
  /// `one` for the rest.
  void sample(std::span<const double> times, std::size_t width, std::span<double> out, const SampleShot& shot,
              const SampleOne& one) const;

  /// Camera describes these two.
  [[nodiscard]] std::vector<double> knots(double from, double to, std::size_t octave) const;
  [[nodiscard]] std::vector<Joint> joints(double from, double to) const;

 private:
  struct Moment {
    std::size_t shot;
    double time;  ///< Within the span.
    Side side;
    double direction;  ///< As in Resolved.
    bool is_blending;
  };

  void place_shots();
  void prepare_blend(std::size_t shot);
  [[nodiscard]] Moment moment(double time, Side side) const;
  [[nodiscard]] Jet weight(const Moment& now) const;
  [[nodiscard]] Quat rotation(const Moment& now) const;

  SequenceSpec spec_;
  Space space_;
  double aspect_;
  Span span_;
  std::vector<Placed> shots_;
  std::vector<const Camera*> cameras_;
  std::size_t depth_ = 1;
  bool has_target_ = true;
};

}  // namespace keyrail
