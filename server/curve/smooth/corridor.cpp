#include "curve/smooth/corridor.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "curve/fit/key_fit.hpp"

namespace keyrail {
namespace {

std::span<const double> row(const BezierPath& path, std::size_t index) {
  return std::span(path.points).subspan(index * path.dimension, path.dimension);
}

Vector on_sphere_if_rotation(Vector value, Metric metric) {
  if (metric != Metric::rotation) return value;
  return to_vector(normalised(to_quat(value)));
}

}  // namespace

double Corridor::radius() const {
  // A wider corridor would let a quaternion come near zero, where it turns wildly.
  constexpr double kWidestDegrees = 60;
  if (metric != Metric::rotation) return tolerance;
  return std::sin(std::min(tolerance, kWidestDegrees) * kRadiansPerDegree / 2);
}

Vector Corridor::centre(std::size_t sample) const {
  const std::span<const double> arriving = row(path, sample == 0 ? 0 : 4 * sample - 1);
  const std::span<const double> leaving = row(path, sample == pieces() ? 4 * sample - 1 : 4 * sample);
  Vector value(path.dimension);
  for (std::size_t c = 0; c < path.dimension; ++c) value[c] = arriving[c] + (leaving[c] - arriving[c]) / 2;
  return on_sphere_if_rotation(std::move(value), metric);
}

Vector Corridor::centre_at(double time) const { return on_sphere_if_rotation(path.at(time), metric); }

double Corridor::step(std::size_t sample) const {
  if (sample == 0 || sample == pieces()) return 0;
  const std::span<const double> arriving = row(path, 4 * sample - 1);
  const std::span<const double> leaving = row(path, 4 * sample);
  return std::ranges::equal(arriving, leaving) ? 0 : norm(Vector(leaving) - Vector(arriving));
}

double Corridor::duration_around(std::size_t sample) const {
  return (path.times[std::min(sample + 1, pieces())] - path.times[sample == 0 ? 0 : sample - 1]) / 2;
}

std::size_t Corridor::sample_at(double time) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(path.times, time) - path.times.begin());
}

Corridor Corridor::part(double from, double to) const {
  Corridor inner{{path.dimension, {from}}, metric, tolerance};
  const std::size_t after = sample_at(from);
  for (std::size_t piece = path.times[after] == from ? after : after - 1; path.times[piece] < to; ++piece) {
    Controls controls = path.controls(piece);
    const double begin = path.times[piece];
    const double finish = std::min(path.times[piece + 1], to);
    if (finish < path.times[piece + 1])
      controls = split_bezier(controls, (finish - begin) / (path.times[piece + 1] - begin)).first;
    if (begin < from) controls = split_bezier(controls, (from - begin) / (finish - begin)).second;
    inner.path.append(finish, controls);
  }
  return inner;
}

bool Corridor::add_samples(std::span<const double> times) {
  if (times.empty()) return false;
  const std::size_t stride = 4 * path.dimension;
  BezierPath finer{path.dimension, {start()}};
  finer.times.reserve(path.times.size() + times.size());
  finer.points.reserve(path.points.size() + times.size() * stride);
  auto next = times.begin();
  for (std::size_t piece = 0; piece < pieces(); ++piece) {
    const double to = path.times[piece + 1];
    if (next == times.end() || *next >= to) {
      const std::span<const double> points = std::span(path.points).subspan(piece * stride, stride);
      finer.times.push_back(to);
      finer.points.insert(finer.points.end(), points.begin(), points.end());
      continue;
    }
    Controls rest = path.controls(piece);
    for (; next != times.end() && *next < to; ++next) {
      WorkWatch::step();
      const double from = finer.times.back();
      if (*next <= from) continue;
      auto [first, second] = split_bezier(rest, (*next - from) / (to - from));
      finer.append(*next, first);
      rest = std::move(second);
    }
    finer.append(to, rest);
  }
  const bool has_grown = finer.segments() > pieces();
  path = std::move(finer);
  return has_grown;
}

double Corridor::middle(std::size_t piece) const {
  return std::midpoint(path.times[piece], path.times[piece + 1]);
}

std::vector<double> Corridor::errors(std::span<const SmoothKey> keys, double negligible) const {
  const Stretch stretch{path.dimension, metric, tolerance, path.times, path.points};
  const auto fit_key = [this](const SmoothKey& key) {
    return FitKey{sample_at(key.time), key.value, key.velocity, key.velocity};
  };
  GapBound bound(stretch);
  std::vector<double> bounds;
  for (std::size_t k = 1; k < keys.size(); ++k) {
    bounds.push_back(bound.between(fit_key(keys[k - 1]), fit_key(keys[k]), negligible,
                                   std::numeric_limits<double>::max()));
  }
  return bounds;
}

Corridor with_curves_sampled(Corridor corridor) {
  // A piece counts as straight if it bends by less than this share of the radius.
  constexpr double kStraight = 0.05;
  std::vector<double> quarters;
  for (std::size_t piece = 0; piece < corridor.pieces(); ++piece) {
    const Controls p = corridor.path.controls(piece);
    if (norm(p[0] + p[2] - p[1] * 2) + norm(p[1] + p[3] - p[2] * 2) <= kStraight * corridor.radius())
      continue;
    for (const double share : {0.25, 0.5, 0.75})
      quarters.push_back(std::lerp(corridor.path.times[piece], corridor.path.times[piece + 1], share));
  }
  corridor.add_samples(quarters);
  return corridor;
}

}  // namespace keyrail
