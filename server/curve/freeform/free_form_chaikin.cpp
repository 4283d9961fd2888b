// Corner cutting (Chaikin 1974), and its limit (Riesenfeld 1975).

#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/freeform/free_form.hpp"

namespace keyrail {
namespace {

/// Adds the first few points again at the end.
void wrap(Points& points, std::size_t count) {
  for (std::size_t i = 0; i < count * points.dimension; ++i) points.numbers.push_back(points.numbers[i]);
}

/// Each edge keeps its middle half.
Points cut_corners(const Points& points) {
  Points cut{{}, points.dimension};
  for (std::size_t i = 1; i < points.size(); ++i) {
    for (const double share : {0.25, 0.75}) {
      for (std::size_t c = 0; c < points.dimension; ++c)
        cut.numbers.push_back((1 - share) * points[i - 1][c] + share * points[i][c]);
    }
  }
  return cut;
}

}  // namespace

FreeForm chaikin_curve(const Chaikin& chaikin, std::size_t most_points) {
  Points points = chaikin.points;
  const std::size_t least = chaikin.levels && !chaikin.closed ? 2 : 3;
  if (points.size() < least) {
    throw SpecError("shape_mismatch", {{}, "points"},
                    "Corner cutting needs at least " + std::to_string(least) + " points.");
  }
  if (!chaikin.levels) {
    if (chaikin.closed) wrap(points, 2);
    std::vector<double> knots(points.size() + 3);
    std::iota(knots.begin(), knots.end(), 0);
    return nurbs_curve({2, std::move(points), {}, std::move(knots)});
  }

  constexpr std::size_t kMostLevels = 40;
  const auto doubled = static_cast<double>(chaikin.closed ? points.size() : points.size() - 2);
  if (*chaikin.levels > kMostLevels ||
      std::ldexp(doubled, static_cast<int>(*chaikin.levels)) > static_cast<double>(most_points)) {
    throw SpecError("too_many_keys", {{}, "levels"},
                    "So many levels would make more than " + std::to_string(most_points) +
                        " points. Use fewer, or leave levels out for the smooth limit.");
  }
  for (std::size_t level = 0; level < *chaikin.levels; ++level) {
    if (chaikin.closed) wrap(points, 1);
    points = cut_corners(points);
  }
  if (chaikin.closed) wrap(points, 1);
  return nurbs_curve({1, std::move(points)});
}

}  // namespace keyrail
