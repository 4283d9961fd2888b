#include "surface/sweep.hpp"

#include <algorithm>

#include "curve/math/polynomial.hpp"

namespace keyrail {

Sweep::Sweep(const Cubic& cubic, double start, double end)
    : cubic_(cubic), start_(start), end_(end), box_(Box3::around(cubic)), chord_{cubic[0], cubic[3]} {
  for (const Vec3& point : {cubic[1], cubic[2]})
    bulge_ = std::max(bulge_, glm::distance(point, chord_.nearest(point)));
}

Sweep::Sweep(const BezierPath& path, std::size_t first, std::size_t end)
    : path_(&path), first_(first), count_(end - first), start_(path.times[first]), end_(path.times[end]) {
  const auto point = [&](std::size_t k) {
    return to_vec3(std::span(path.points).subspan(3 * (4 * first + k)));
  };
  if (count_ == 1) {
    *this = Sweep({point(0), point(1), point(2), point(3)}, start_, end_);
    return;
  }
  chord_ = {point(0), point(4 * count_ - 1)};
  for (std::size_t k = 0; k < 4 * count_; ++k) {
    box_.add(point(k));
    bulge_ = std::max(bulge_, glm::distance(point(k), chord_.nearest(point(k))));
  }
}

double Sweep::most_along(const Vec3& direction) const {
  if (!is_cubic()) {
    return std::min(-box_.least_along(-direction),
                    std::max(glm::dot(direction, chord_.from), glm::dot(direction, chord_.to)) + bulge_);
  }
  double most = -kFar;
  for (const Vec3& point : cubic_) most = std::max(most, glm::dot(direction, point));
  return most;
}

Vec3 Sweep::at(double share) const {
  const auto& [a, b, c, d] = cubic_;
  const double rest = 1 - share;
  return a + share * (3 * rest * (rest * (b - a) + share * (c - a)) + share * share * (d - a));
}

Moment Sweep::passing(const Vec3& point) const {
  double share = chord_.share_nearest(point);
  if (share > 0 && share < 1) {
    const Vec3 along = chord_.to - chord_.from;
    const auto progress = [&](int k) {
      return glm::dot(cubic_[k] - cubic_[0], along) / glm::dot(along, along);
    };
    const double b = progress(1);
    const double c = progress(2);
    const Polynomial ahead{-share, 3 * b, 3 * (c - 2 * b), 1 + 3 * (b - c)};
    share = solve_rising([&](double u) { return ahead.jet(u); }, 0, 1, share);
  }
  return {std::lerp(start_, end_, share), at(share)};
}

std::array<Sweep, 2>& Sweep::halves() {
  using Pair = std::array<Sweep, 2>;
  if (halves_) return *halves_;
  if (is_cubic()) {
    const auto& [a, b, c, d] = cubic_;
    const Vec3 early = (a + 2.0 * b + c) / 4.0;
    const Vec3 late = (b + 2.0 * c + d) / 4.0;
    const Vec3 middle = (early + late) / 2.0;
    const double time = std::lerp(start_, end_, 0.5);
    halves_ = std::make_unique<Pair>(Pair{Sweep({a, (a + b) / 2.0, early, middle}, start_, time),
                                          Sweep({middle, late, (c + d) / 2.0, d}, time, end_)});
  } else {
    const std::size_t middle = first_ + count_ / 2;
    halves_ =
        std::make_unique<Pair>(Pair{Sweep(*path_, first_, middle), Sweep(*path_, middle, first_ + count_)});
  }
  return *halves_;
}

}  // namespace keyrail
