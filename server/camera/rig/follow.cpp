// Times in this file are the subject's, which run `ahead` of the camera's.

#include "camera/rig/follow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "camera/rig/damping.hpp"
#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/track/legs.hpp"

namespace keyrail {
namespace {

/// After this many times the damping, a ten-billionth of a gap is left.
constexpr double kMemory = 5;

TrackPtr moved_by(const TrackPtr& track, const Vec3& offset) {
  if (offset == Vec3(0)) return track;
  const Curve& curve = track->curve();
  Curve::Parts parts{curve.timeline(), 3, curve.degree(), {}, curve.last_value() + to_vector(offset)};
  for (std::size_t segment = 0; segment < curve.timeline().segments(); ++segment) {
    const std::span<const double> terms = curve.coefficients(segment);
    const auto first = parts.coefficients.insert(parts.coefficients.end(), terms.begin(), terms.end());
    std::ranges::copy(to_vector(to_vec3(terms) + offset), first);
  }
  return std::make_shared<const Track>(Curve(std::move(parts)), track->journey().pacing());
}

std::vector<Joint> paced_joints(const Journey& journey) {
  std::vector<Joint> joints(journey.timeline().joints().begin(), journey.timeline().joints().end());
  for (Joint& joint : joints) joint.time = journey.paced_time(joint.time);
  return joints;
}

class Follower {
 public:
  explicit Follower(Follow follow)
      : follow_(std::move(follow)), start_(follow_.subject->span().start + follow_.ahead) {
    journeys_.push_back(&follow_.subject->journey());
    if (follow_.turn_with) journeys_.push_back(&follow_.turn_with->journey());
    for (const Journey* journey : journeys_) knots_.push_back(journey->knots());
  }

  /// The curve over the camera's span. This must come before beyond().
  Curve compile(const Span& span) {
    end_ = span.end + follow_.ahead;
    const double from = span.start + follow_.ahead;
    PiecewisePath path = fit_goal(from, end_);
    CurveOutline outline{span, joints(from, end_), goal(end_, 0, Side::leaving)[0], -follow_.ahead};
    if (follow_.damping > 0 && end_ > start_) {
      path = damped(path, rate(), start_, Vec3(0));
      outline.last_value = path.pieces.back().at(1);
      for (Joint& joint : outline.joints) joint.cut = joint.cut && joint.time < start_;
    }
    last_value_ = outline.last_value;
    return curve_through(path, outline);
  }

  [[nodiscard]] Vector beyond(double camera_time, std::size_t order, Side side) const {
    const double time = camera_time + follow_.ahead;
    // Only the last few dampings matter, so the work does not grow with the time.
    const double from = std::max(end_, time - kMemory * follow_.damping);
    if (follow_.damping == 0 || time <= start_ || from >= time)
      return to_vector(goal(time, order, side)[order]);
    WorkWatch::before_set_up();
    const PiecewisePath recent = fit_goal(from, time);
    const Vec3 gap = from == end_ ? last_value_ - recent.pieces.front().terms[0] : Vec3(0);
    return to_vector(damped(recent, rate(), from, gap).pieces.back().derivatives(1)[order]);
  }

 private:
  [[nodiscard]] double rate() const { return damping_rate(follow_.damping); }

  [[nodiscard]] Derivatives goal(double time, std::size_t order, Side side) const {
    Derivatives point = derivatives_of(*follow_.subject, time, order, side);
    Derivatives offset{follow_.offset};
    if (const RotationTrack* turn = follow_.turn_with.get()) {
      offset = turned(offset,
                      {[turn](double t, Side from) { return turn->at(t, from); },
                       [turn](double t, Side from) { return turn->angular_velocity(t, from); }},
                      time, order, side);
    }
    for (std::size_t k = 0; k <= order; ++k) point[k] += offset[k];
    return point;
  }

  [[nodiscard]] PiecewisePath fit_goal(double from, double to) const {
    std::vector<double> knots{std::clamp(start_, from, to)};
    for (std::size_t i = 0; i < journeys_.size(); ++i) {
      const std::vector<double> own = unroll_knots(journeys_[i]->span(), knots_[i], from, to, kMostPieces);
      knots.insert(knots.end(), own.begin(), own.end());
    }
    sort_unique(knots);
    return fit_pieces([this](double time, std::size_t order, Side side) { return goal(time, order, side); },
                      knots);
  }

  [[nodiscard]] std::vector<Joint> joints(double from, double to) const {
    std::vector<Joint> all;
    for (const Journey* journey : journeys_) {
      const std::vector<Joint> own = unroll_joints(journey->span(), paced_joints(*journey), from, to);
      all.insert(all.end(), own.begin(), own.end());
    }
    return all;
  }

  Follow follow_;
  std::vector<const Journey*> journeys_;
  std::vector<std::vector<double>> knots_;  ///< Of each journey.
  double start_;                            ///< When damping begins.
  double end_ = 0;                          ///< Of the curve.
  Vec3 last_value_{0};
};

}  // namespace

TrackPtr compile_follow(const Follow& follow, const Span& span) {
  if (follow.subject->dimension() != 3)
    throw SpecError("shape_mismatch", {{}, "follow"}, "The subject must be a track of points: [x, y, z].");
  if (!(follow.damping >= 0))
    throw SpecError("out_of_range", {{}, "damping"}, "damping is in seconds, and must not be negative.");
  if (const double end = span.end + follow.ahead;
      !std::isfinite(end) ||
      std::abs(end - (span.start + follow.ahead) - span.duration()) > 1e-9 * span.duration()) {
    throw SpecError("out_of_range", {{}, "ahead"},
                    "ahead is so large that the track's times lose their digits.");
  }
  if (follow.is_rigid()) return moved_by(follow.subject, follow.offset);
  const auto follower = std::make_shared<Follower>(follow);
  return std::make_shared<const Track>(
      follower->compile(span), Pacing{},
      [follower](double time, std::size_t order, Side side) { return follower->beyond(time, order, side); });
}

}  // namespace keyrail
