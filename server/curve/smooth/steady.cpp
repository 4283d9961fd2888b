// Least squares first. If that leaves the corridor, Lawson's reweighting leads towards the fit whose largest
// error is least.

#include "curve/smooth/steady.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

/// The corridor's samples. Their times run from -1/2 to 1/2.
struct Samples {
  std::vector<double> times;
  std::vector<Vector> values;
  std::vector<double> weights;

  explicit Samples(const Corridor& corridor) {
    const double duration = corridor.end() - corridor.start();
    for (std::size_t i = 0; i <= corridor.pieces(); ++i) {
      times.push_back((corridor.path.times[i] - corridor.start()) / duration - 0.5);
      values.push_back(corridor.centre(i));
      weights.push_back(corridor.duration_around(i) / duration);
    }
  }
};

/// a + b t, or if `rate` is not 0, the great circle a cos(rate t) + b sin(rate t).
struct Steady {
  Vector a;
  Vector b;
  double rate = 0;

  [[nodiscard]] Vector at(double t) const {
    return rate == 0 ? a + b * t : a * std::cos(rate * t) + b * std::sin(rate * t);
  }
  [[nodiscard]] Vector slope(double t) const {
    return rate == 0 ? b : (b * std::cos(rate * t) - a * std::sin(rate * t)) * rate;
  }
};

/// The a and b for which a f + b g is nearest to `value(i)`, where `basis(t)` gives f and g.
template <class Basis, class Value>
Steady regress(const Samples& samples, const Basis& basis, const Value& value) {
  double ff = 0;
  double fg = 0;
  double gg = 0;
  Vector along_f(value(0).size());
  Vector along_g = along_f;
  for (std::size_t i = 0; i < samples.times.size(); ++i) {
    const auto [f, g] = basis(samples.times[i]);
    const double weight = samples.weights[i];
    const Vector y = value(i);
    ff += weight * f * f;
    fg += weight * f * g;
    gg += weight * g * g;
    along_f = along_f + y * (weight * f);
    along_g = along_g + y * (weight * g);
  }
  const double determinant = ff * gg - fg * fg;
  return {(along_f * gg - along_g * fg) / determinant, (along_g * ff - along_f * fg) / determinant};
}

std::pair<double, double> line_basis(double t) { return {1, t}; }

Steady mean_of(const Samples& samples, Metric metric) {
  const Vector& origin = samples.values[0];
  Vector offset(origin.size());
  for (std::size_t i = 0; i < samples.times.size(); ++i)
    offset = offset + (samples.values[i] - origin) * samples.weights[i];
  const Vector mean = origin + offset;
  return {metric == Metric::rotation ? to_vector(normalised(to_quat(mean))) : mean, Vector(origin.size())};
}

Steady line_of(const Samples& samples) {
  const Vector& origin = samples.values[0];
  Steady line = regress(samples, line_basis, [&](std::size_t i) { return samples.values[i] - origin; });
  line.a = line.a + origin;
  return line;
}

enum class Rate : bool { fixed, free };

/// Fits the circle's plane at about the right rate, and then the angle within that plane.
Steady circle_of(const Samples& samples, double rate, Rate freedom) {
  const auto waves = [rate](double t) { return std::pair{std::cos(rate * t), std::sin(rate * t)}; };
  const Steady plane = regress(samples, waves, [&](std::size_t i) { return samples.values[i]; });
  const Vector u = plane.a / norm(plane.a);
  const Vector across = plane.b - u * dot(u, plane.b);
  const Steady circle{u, across / norm(across), rate};
  const Steady lead = regress(samples, line_basis, [&](std::size_t i) {
    const double angle = std::atan2(dot(samples.values[i], circle.b), dot(samples.values[i], circle.a));
    return Vector{std::remainder(angle - rate * samples.times[i], 2 * std::numbers::pi)};
  });
  const double phase = lead.a[0] / rate;
  return {circle.at(phase), circle.slope(phase) / rate, freedom == Rate::free ? rate + lead.b[0] : rate};
}

/// The arc that the quaternions cover, which is half the angle turned. Jitter cancels in the sum.
double net_arc(const Samples& samples) {
  Vec3 turn(0);
  for (std::size_t i = 1; i < samples.values.size(); ++i)
    turn += rotation_vector(to_quat(samples.values[i]) * conjugated(to_quat(samples.values[i - 1])));
  return glm::length(turn) / 2;
}

std::optional<Smoothed> if_inside(const Corridor& corridor, const Steady& steady) {
  const double duration = corridor.end() - corridor.start();
  const auto key_at = [&](double time) {
    const double t = (time - corridor.start()) / duration - 0.5;
    return SmoothKey{time, steady.at(t), steady.slope(t) / duration};
  };
  // Slerps of at most a quarter turn each.
  const auto parts =
      static_cast<int>(std::max(1.0, std::ceil(std::abs(steady.rate) / (std::numbers::pi / 4))));
  Smoothed result{.is_linear = true};
  for (int part = 0; part < parts; ++part)
    result.keys.push_back(key_at(corridor.start() + duration * part / parts));
  result.keys.push_back(key_at(corridor.end()));

  if (steady.rate == 0) {
    result.max_error = corridor.errors(result.keys, 0)[0];
  } else {
    // A cubic for each piece stands in for the circle. It is within arc^4 / 384 of it.
    std::vector<SmoothKey> cubics;
    double longest = 0;
    for (const double time : corridor.path.times) {
      if (!cubics.empty()) longest = std::max(longest, time - cubics.back().time);
      cubics.push_back(key_at(time));
    }
    result.max_error = std::ranges::max(corridor.errors(cubics, 0)) +
                       2 * std::pow(steady.rate * longest / duration, 4) / 384 / kRadiansPerDegree;
  }
  return result.max_error <= corridor.tolerance ? std::optional(std::move(result)) : std::nullopt;
}

std::optional<Smoothed> fit_inside(const Corridor& corridor, Samples samples,
                                   const std::function<Steady(const Samples&)>& fit) {
  constexpr int kMostRounds = 60;
  // In radii. It keeps a sample that is met exactly from losing its weight for good.
  constexpr double kLeastGap = 1e-3;
  const double radius = corridor.radius();
  double worth_checking = 1;
  for (int round = 0; round < kMostRounds; ++round) {
    const Steady steady = fit(samples);
    double worst = 0;
    double mean_square = 0;
    double total = 0;
    for (std::size_t i = 0; i < samples.times.size(); ++i) {
      WorkWatch::step();
      const double gap = norm(samples.values[i] - steady.at(samples.times[i])) / radius;
      worst = std::max(worst, gap);
      mean_square += samples.weights[i] * gap * gap;
      samples.weights[i] *= gap + kLeastGap;
      total += samples.weights[i];
    }
    // No fit has a largest error below the weighted root mean square of this one.
    if (!(mean_square <= 1)) break;
    if (worst <= worth_checking) {
      if (std::optional<Smoothed> result = if_inside(corridor, steady)) return result;
      worth_checking = 0.98 * worst;
    }
    for (double& weight : samples.weights) weight /= total;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Smoothed> rest_at(const Corridor& corridor, const Vector& value) {
  return if_inside(corridor, {value, Vector(value.size())});
}

std::optional<Smoothed> fit_rest(const Corridor& corridor) {
  return fit_inside(corridor, Samples(with_curves_sampled(corridor)),
                    [&](const Samples& samples) { return mean_of(samples, corridor.metric); });
}

std::optional<Smoothed> fit_steady(const Corridor& corridor) {
  const Corridor sampled = with_curves_sampled(corridor);
  Samples samples(sampled);
  if (corridor.metric != Metric::rotation) return fit_inside(sampled, std::move(samples), line_of);
  double rate = net_arc(samples);
  return fit_inside(sampled, std::move(samples), [&rate](const Samples& weighted) {
    Steady circle = circle_of(weighted, rate, Rate::free);
    rate = circle.rate;
    return circle;
  });
}

std::optional<Smoothed> fit_whole_turns(const Corridor& corridor) {
  const Corridor sampled = with_curves_sampled(corridor);
  Samples samples(sampled);
  const double rate = std::numbers::pi * std::round(net_arc(samples) / std::numbers::pi);
  if (rate == 0) return std::nullopt;
  return fit_inside(sampled, std::move(samples),
                    [rate](const Samples& weighted) { return circle_of(weighted, rate, Rate::fixed); });
}

}  // namespace keyrail
