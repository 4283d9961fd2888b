// Near gimbal lock, where an FBX camera looks along Z, two angles swing wildly while the rotation barely
// changes. So the angles are never fitted as numbers. The rotation is reduced as quaternions, and each of
// those segments becomes cubics in the angles, halved until the rotation that they give is near enough.

#include "format/fbx/euler_keys.hpp"

#include <algorithm>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/math/peaks.hpp"

namespace keyrail::fbx {
namespace {

/// The share of the tolerance that goes to reducing the quaternions.
constexpr double kReducingShare = 0.5;
/// The search for a segment's worst error can fall a little short of it, and this allows for that.
constexpr double kMargin = 1.02;
/// Seconds. A file's ticks would move the keys of a shorter segment by too much of it.
constexpr double kShortestSegment = 1e-7;

class Converter {
 public:
  Converter(const RotationTrack& track, const Accuracy& accuracy) : track_(track), accuracy_(accuracy) {}

  Reduction run(const TrackSpec& quaternions) && {
    const std::vector<double>& times = quaternions.times;
    // At gimbal lock many angles fit. Those that the motion goes on with need the fewest keys.
    const double soon =
        times.front() + (times[std::min<std::size_t>(1, times.size() - 1)] - times.front()) / 64;
    const Vec3 coming = EulerAxes{}.angles(track_.at(soon, Side::leaving));
    spec_.add_key(times.front(), to_vector(angles_at(times.front(), Side::arriving, coming)));
    for (std::size_t key = 1; key < times.size(); ++key) {
      if (times[key] > times[key - 1]) cover(times[key - 1], times[key]);
      if (quaternions.cut[key] || quaternions.scheme(key - 1) == Interpolation::step)
        spec_.cut.set(spec_.add_key(times[key], to_vector(angles_at(times[key], Side::leaving, latest()))),
                      true);
    }
    return {std::move(spec_), error_};
  }

 private:
  [[nodiscard]] Vec3 latest() const { return to_vec3(spec_.value(spec_.keys() - 1)); }
  [[nodiscard]] Vec3 angles_at(double time, Side side, const Vec3& near) const {
    return EulerAxes{}.angles_near(track_.at(time, side), near);
  }

  /// The Bezier through the angles at both ends and at the thirds.
  [[nodiscard]] Controls interpolate(double from, double to) const {
    const Vec3 first = latest();
    const Vec3 second = angles_at(from + (to - from) / 3, Side::leaving, first);
    const Vec3 third = angles_at(to - (to - from) / 3, Side::leaving, second);
    const Vec3 last = angles_at(to, Side::arriving, third);
    const Vec3 out = (18.0 * (second - first) - 9.0 * (third - first) + 2.0 * (last - first)) / 6.0;
    const Vec3 back = (18.0 * (third - last) - 9.0 * (second - last) + 2.0 * (first - last)) / 6.0;
    return {to_vector(first), to_vector(first + out), to_vector(last + back), to_vector(last)};
  }

  [[nodiscard]] double error_of(const Controls& controls, double from, double to) const {
    const auto gap = [&](double time, Side /*side*/) {
      const Quat fitted = EulerAxes{}.rotation(to_vec3(bezier_point(controls, (time - from) / (to - from))));
      return angle_between(fitted, track_.at(time, time < to ? Side::leaving : Side::arriving)) /
             kRadiansPerDegree;
    };
    double worst = 0;
    for (const Peak& peak : local_peaks(gap, from, to, accuracy_.tolerance / 64))
      worst = std::max(worst, peak.value);
    return kMargin * std::max(worst, accuracy_.tolerance / 64);
  }

  void cover(double from, double to) {
    WorkWatch::step();
    const Controls controls = interpolate(from, to);
    const double error = error_of(controls, from, to);
    if (error > accuracy_.tolerance && to - from > 2 * kShortestSegment) {
      const double middle = from + (to - from) / 2;
      if (middle <= from || middle >= to)
        throw TooMuch("The tolerance is below the rounding error of the times. Raise it.");
      cover(from, middle);
      cover(middle, to);
      return;
    }
    if (spec_.keys() >= accuracy_.most)
      throw TooMuch("The tolerance needs more keys than a document may hold. Raise it.");
    error_ = std::max(error_, error);
    const double rate = 3 / (to - from);
    spec_.out.set(spec_.keys() - 1, (controls[1] - controls[0]) * rate);
    spec_.in.set(spec_.add_key(to, controls[3]), (controls[3] - controls[2]) * rate);
  }

  const RotationTrack& track_;
  Accuracy accuracy_;
  TrackSpec spec_{{.interpolation = Interpolation::hermite}};
  double error_ = 0;
};

}  // namespace

Reduction euler_keys(const Signal& rotation, const std::vector<double>& cuts, const Accuracy& accuracy) {
  const ReduceOptions options{{kReducingShare * accuracy.tolerance, accuracy.most}};
  const Reduction reduced =
      reduce({fit_beziers(rotation, options.source_accuracy()), Metric::rotation, cuts}, options);
  const RotationTrackPtr track = compile_rotation(reduced.spec);
  Reduction angles =
      Converter(*track, {accuracy.tolerance - reduced.max_error, accuracy.most}).run(reduced.spec);
  angles.max_error += reduced.max_error;
  return angles;
}

}  // namespace keyrail::fbx
