// A fit asks for times in any order, but which of the equivalent angles are right depends on those before.
// So the rotation is first walked through in order, and the angles on the way are kept as guides.

#include "format/fbx/euler_signal.hpp"

#include <algorithm>
#include <memory>
#include <vector>

#include "curve/base/work_watch.hpp"

namespace keyrail::fbx {
namespace {

/// A cubic that is this many degrees from a rotation cannot hide a whole turn.
constexpr double kCoarseTolerance = 0.1;
/// The angles change by at most this many degrees from one guide to the next, except at a jump.
constexpr double kLargestStep = 20;
constexpr int kMostHalvings = 40;

struct Guides {
  Signal rotation;
  std::vector<double> times;
  std::vector<Vec3> angles;

  [[nodiscard]] Vec3 near(const Vec3& guide, double time, Side side) const {
    return EulerAxes{}.angles_near(to_quat(rotation.at(time, side)), guide);
  }

  void walk_to(double time, int halvings) {
    WorkWatch::step();
    const Vec3 next = near(angles.back(), time, Side::arriving);
    if (halvings < kMostHalvings && glm::distance(next, angles.back()) > kLargestStep) {
      walk_to(times.back() + (time - times.back()) / 2, halvings + 1);
      walk_to(time, halvings + 1);
      return;
    }
    times.push_back(time);
    angles.push_back(near(next, time, Side::leaving));
  }

  [[nodiscard]] Vec3 at(double time, Side side) const {
    const auto after =
        side == Side::leaving ? std::ranges::upper_bound(times, time) : std::ranges::lower_bound(times, time);
    const auto guide = std::max<std::ptrdiff_t>(after - times.begin() - 1, 0);
    return near(angles[static_cast<std::size_t>(guide)], time, side);
  }
};

}  // namespace

Signal euler_signal(const Signal& rotation, std::size_t most) {
  const double start = rotation.knots.front();
  const auto guides = std::make_shared<Guides>(
      Guides{rotation, {start}, {EulerAxes{}.angles(to_quat(rotation.at(start, Side::leaving)))}});
  for (const double time : fit_beziers(rotation, {kCoarseTolerance, most}).times) {
    if (time <= guides->times.back()) continue;
    guides->walk_to(guides->times.back() + (time - guides->times.back()) / 2, 0);
    guides->walk_to(time, 0);
  }
  return {[guides](double time, Side side) { return to_vector(guides->at(time, side)); }, rotation.knots};
}

}  // namespace keyrail::fbx
