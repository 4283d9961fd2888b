#include "format/analysis/plot.hpp"

#include <algorithm>
#include <cmath>

#include "curve/analysis/report.hpp"
#include "curve/base/number_text.hpp"
#include "format/analysis/chart.hpp"
#include "format/base/visit_motion.hpp"

namespace keyrail {
namespace {

constexpr double kHeading = 50;
constexpr std::size_t kEvenSamples = 900;
/// With more keys than this, their marks would merge, so none are drawn.
constexpr std::size_t kMostMarks = 200;
constexpr std::size_t kMostKeysFollowed = 20'000;

/// A smaller gap between the two sides of a key is rounding, and does not break the line.
constexpr double kLeastRelativeJump = 1e-9;

using PointAt = std::function<Point(double time, Side side)>;

/// The times at which a plot samples the motion.
class Moments {
 public:
  Moments(const Model& model, const PlotOptions& options) : from_(options.from), to_(options.to) {
    std::vector<double> keys = joint_times(model.journey());
    keys.insert(keys.begin(), model.journey().span().start);
    keys.push_back(model.journey().span().end);
    std::ranges::copy_if(keys, std::back_inserter(keys_),
                         [&](double time) { return time >= from_ && time <= to_; });
    ends_ = {from_, to_};
    // Sample at every key unless there are too many, so that no spike is missed.
    if (keys_.size() <= kMostKeysFollowed) ends_.insert(ends_.end(), keys_.begin(), keys_.end());
    sort_unique(ends_);
    if (keys_.size() > kMostMarks) keys_.clear();
  }

  [[nodiscard]] std::vector<std::vector<Point>> strokes(const PointAt& at) const {
    std::vector<std::vector<Point>> all{{at(from_, Side::leaving)}};
    for (std::size_t i = 1; i < ends_.size(); ++i) {
      const double share = (ends_[i] - ends_[i - 1]) / (to_ - from_);
      const Grid grid =
          Grid::counted(ends_[i - 1], ends_[i], 2 + static_cast<std::size_t>(share * kEvenSamples));
      for (std::size_t k = 1; k < grid.size(); ++k) all.back().push_back(at(grid[k], Side::arriving));
      const Point end = all.back().back();
      const Point next = at(ends_[i], Side::leaving);
      if (std::hypot(next.x - end.x, next.y - end.y) > kLeastRelativeJump * std::hypot(end.x, end.y))
        all.push_back({next});
    }
    return all;
  }

  [[nodiscard]] std::vector<Point> at_keys(const PointAt& at) const {
    std::vector<Point> points;
    points.reserve(keys_.size());
    for (const double time : keys_) points.push_back(at(time, Side::leaving));
    return points;
  }

  /// Points at even steps of time, so that their spacing shows the speed.
  [[nodiscard]] std::vector<Point> at_even_steps(const PointAt& at) const {
    const Grid grid = even(49);
    std::vector<Point> points;
    points.reserve(grid.size());
    for (std::size_t i = 0; i < grid.size(); ++i) points.push_back(at(grid[i], Side::leaving));
    return points;
  }

  [[nodiscard]] Grid even(std::size_t count) const {
    return Grid::counted(from_, to_, from_ < to_ ? count : 1);
  }

  void draw(Chart& chart, const PointAt& at, const std::string& colour, std::string label = {}) const {
    chart.line(strokes(at), colour, std::move(label));
    chart.dots(at_keys(at), colour);
  }

 private:
  double from_;
  double to_;
  std::vector<double> keys_;
  std::vector<double> ends_;
};

Chart speed_chart(const Moments& moments, std::string title, const Quantity& speed) {
  Chart chart(std::move(title), Chart::Scale::graph);
  moments.draw(chart, [&](double time, Side side) { return Point{time, speed(time, side)}; }, "c4");
  chart.include({moments.even(1)[0], 0});
  return chart;
}

Chart graph_chart(const Moments& moments, std::string title, std::size_t dimension,
                  const std::function<Vector(double, Side)>& at) {
  constexpr std::string_view kAxes = "xyzw";
  if (dimension > kChartColours) title += ", the first " + std::to_string(kChartColours) + " components";
  Chart chart(std::move(title), Chart::Scale::graph);
  for (std::size_t c = 0; c < std::min(dimension, kChartColours); ++c) {
    std::string label;
    if (dimension > 1) label = dimension <= kAxes.size() ? std::string(1, kAxes[c]) : std::to_string(c);
    moments.draw(
        chart, [&](double time, Side side) { return Point{time, at(time, side)[c]}; },
        'c' + std::to_string(dimension == 1 ? 2 : c), label);
  }
  return chart;
}

/// The path seen along the remaining axis.
Chart path_chart(const Moments& moments, std::string title, const Track& track, std::size_t across,
                 std::size_t up) {
  Chart chart(std::move(title), Chart::Scale::map);
  const PointAt at = [&](double time, Side side) {
    const Vector value = track.at(time, 0, side);
    return Point{value[across], value[up]};
  };
  chart.dots(moments.at_even_steps(at), "c2 ticks");
  moments.draw(chart, at, "c2");
  return chart;
}

/// The outline of the view's pyramid: the hull of its five corners (Andrew 1979).
std::vector<Point> view_cone(const Camera& camera, double time, double reach, int across, int up) {
  const Pose pose = camera.pose(time, camera.space());
  const double half = camera.fov(time) * kRadiansPerDegree / 2;
  const Vec3 rise = pose.up() * std::sin(half);
  const Vec3 run = glm::cross(pose.forward(), pose.up()) * (std::sin(half) * camera.spec().aspect);
  std::vector<Point> corners{{pose.position[across], pose.position[up]}};
  for (const Vec3& corner : {rise + run, rise - run, -rise + run, -rise - run}) {
    const Vec3 tip = pose.position + glm::normalize(pose.forward() * std::cos(half) + corner) * reach;
    corners.push_back({tip[across], tip[up]});
  }
  std::ranges::sort(corners, {}, [](const Point& point) { return std::pair(point.x, point.y); });
  std::vector<Point> hull;
  for (int pass = 0; pass < 2; ++pass, std::ranges::reverse(corners)) {
    const std::size_t base = hull.size();
    for (const Point& c : corners) {
      for (; hull.size() >= base + 2; hull.pop_back()) {
        const Point& a = hull[hull.size() - 2];
        const Point& b = hull.back();
        if ((b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x)) break;
      }
      hull.push_back(c);
    }
    hull.pop_back();
  }
  return hull;
}

Chart camera_view(const Moments& moments, const Camera& camera, const char* name, int across, int up) {
  constexpr std::string_view kAxes = "xyz";
  constexpr std::size_t kCones = 13;
  Chart chart = path_chart(moments, std::string(name) + " (" + kAxes[across] + ", " + kAxes[up] + ")",
                           camera.position(), across, up);
  const Bounds box = path_bounds(camera.position().curve());
  const double size = norm(box.max - box.min);
  const Grid times = moments.even(kCones);
  std::vector<std::vector<Point>> cones;
  cones.reserve(times.size());
  for (std::size_t i = 0; i < times.size(); ++i)
    cones.push_back(view_cone(camera, times[i], size > 0 ? size / 11 : 1, across, up));
  chart.polygons(std::move(cones), "c3");
  if (camera.has_target()) {
    const PointAt target = [&](double time, Side side) {
      const Vec3 at = camera.target_at(time, side);
      return Point{at[across], at[up]};
    };
    moments.draw(chart, target, "c0", "target");
  }
  return chart;
}

Chart path_speed_chart(const Moments& moments, const Track& track) {
  return speed_chart(moments, "Speed over time",
                     [&](double time, Side side) { return norm(track.at(time, 1, side)); });
}

// Each of these returns the charts of the upper row, and then the one that runs below them.

std::vector<Chart> charts_of(const Track& track, const Moments& moments) {
  std::vector<Chart> charts;
  charts.push_back(graph_chart(moments, "Value over time", track.dimension(),
                               [&](double time, Side side) { return track.at(time, 0, side); }));
  if (track.dimension() == 2 || track.dimension() == 3)
    charts.push_back(path_chart(moments, "Path (x, y)", track, 0, 1));
  charts.push_back(path_speed_chart(moments, track));
  return charts;
}

std::vector<Chart> charts_of(const RotationTrack& track, const Moments& moments) {
  std::vector<Chart> charts;
  charts.push_back(graph_chart(moments, "Euler angles over time, in degrees", 3,
                               [&](double time, Side side) { return to_vector(track.euler(time, side)); }));
  charts.push_back(
      speed_chart(moments, "Angular speed over time, in degrees per second", [&](double time, Side side) {
        return glm::length(track.angular_velocity(time, side)) / kRadiansPerDegree;
      }));
  return charts;
}

std::vector<Chart> charts_of(const Camera& camera, const Moments& moments) {
  const Vec3 up = up_of(camera.space());
  const int vertical = up.z != 0 ? 2 : 1;
  const int ahead = 3 - vertical;
  const auto in_gltf = [&](int axis) {
    Vec3 unit(0);
    unit[axis] = 1;
    return convert_direction(unit, camera.space(), Space::gltf);
  };
  std::vector<Chart> charts;
  charts.push_back(camera_view(moments, camera, "Top", 0, ahead));
  // In some spaces the second axis must run down the page, or the view from above would be mirrored.
  if (glm::cross(in_gltf(0), in_gltf(ahead)).y < 0) charts.back().flip_y();
  charts.push_back(camera_view(moments, camera, "Side", 0, vertical));
  if (up[vertical] < 0) charts.back().flip_y();
  charts.push_back(path_speed_chart(moments, camera.position()));
  return charts;
}

}  // namespace

std::string plot(const Model& model, const PlotOptions& options) {
  if (!std::isfinite(options.to - options.from)) refuse_overflow();
  const Moments moments(model, options);
  const std::vector<Chart> charts =
      visit_motion(model, [&](const auto& motion) { return charts_of(motion, moments); });
  std::string subtitle = roughly(options.from) + " to " + roughly(options.to) + " seconds. Rings are keys";
  subtitle += charts.size() > 2 ? "; dots are even steps of time." : ".";
  std::string svg = begin_svg(options.width, options.height, options.title, subtitle);

  const double upper = (options.height - kHeading) * 0.66;
  const double width = options.width / static_cast<double>(charts.size() - 1);
  for (std::size_t i = 0; i + 1 < charts.size(); ++i)
    charts[i].write(svg, {static_cast<double>(i) * width, kHeading, width, upper});
  charts.back().write(svg, {0, kHeading + upper, options.width, options.height - kHeading - upper});
  return svg + "</svg>\n";
}

}  // namespace keyrail
