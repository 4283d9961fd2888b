// Bezier curves, rational or not, and the B-splines that are made of them.

#include <algorithm>
#include <cmath>
#include <string>

#include "curve/base/error.hpp"
#include "curve/freeform/free_form.hpp"
#include "curve/math/bspline.hpp"

namespace keyrail {
namespace {

/// Up to this degree, converting to the power basis loses fewer than three digits. Higher degrees are split
/// into shorter pieces.
constexpr std::size_t kHighestDirectDegree = 5;

/// The k-th Taylor coefficient is (n choose k) times the k-th difference of the k + 1 points that
/// de Casteljau's algorithm has left after n - k of its steps, which is stable at any degree.
std::vector<long double> bezier_series(const Points& points, double centre, double radius) {
  const std::size_t n = points.size() - 1;
  const std::size_t width = points.dimension;
  std::vector<long double> terms(FreeForm::kSeriesTerms * width);
  std::vector<long double> rows(points.numbers.begin(), points.numbers.end());
  for (std::size_t k = n + 1; k-- > 0;) {
    if (k < FreeForm::kSeriesTerms) {
      std::vector<long double> differences(rows.data(), rows.data() + (k + 1) * width);
      long double factor = 1;
      for (std::size_t pass = 1; pass <= k; ++pass) {
        for (std::size_t i = 0; i < (k + 1 - pass) * width; ++i)
          differences[i] = differences[i + width] - differences[i];
        factor *= radius * static_cast<long double>(n + 1 - pass) / static_cast<long double>(pass);
      }
      for (std::size_t c = 0; c < width; ++c) terms[k * width + c] = factor * differences[c];
    }
    for (std::size_t i = 0; i < k * width; ++i) rows[i] += centre * (rows[i + width] - rows[i]);
  }
  return terms;
}

/// Divides a homogeneous series by its last component.
void project_series(std::span<const long double> homogeneous, std::size_t dimension,
                    std::span<long double> terms) {
  const auto weight = [&](std::size_t k) { return homogeneous[k * (dimension + 1) + dimension]; };
  for (std::size_t k = 0; k < FreeForm::kSeriesTerms; ++k) {
    for (std::size_t c = 0; c < dimension; ++c) {
      long double rest = homogeneous[k * (dimension + 1) + c];
      for (std::size_t j = 1; j <= k; ++j) rest -= weight(j) * terms[(k - j) * dimension + c];
      terms[k * dimension + c] = rest / weight(0);
    }
  }
}

Points projected(const Points& homogeneous) {
  Points plain{{}, homogeneous.dimension - 1};
  for (std::size_t i = 0; i < homogeneous.size(); ++i) {
    for (std::size_t c = 0; c < plain.dimension; ++c)
      plain.numbers.push_back(homogeneous[i][c] / homogeneous[i].back());
  }
  return plain;
}

Points weighted(const Nurbs& nurbs) {
  if (nurbs.weights.size() != nurbs.points.size()) {
    throw SpecError("shape_mismatch", {{}, "weights"},
                    "There are " + std::to_string(nurbs.points.size()) + " points but " +
                        std::to_string(nurbs.weights.size()) + " weights. Give one for each.");
  }
  Points homogeneous{{}, nurbs.points.dimension + 1};
  for (std::size_t i = 0; i < nurbs.points.size(); ++i) {
    const double weight = nurbs.weights[i];
    if (!(weight > 0))
      throw SpecError("out_of_range", {{}, "weights/" + std::to_string(i)}, "A weight must be more than 0.");
    for (const double x : nurbs.points[i]) homogeneous.numbers.push_back(x * weight);
    homogeneous.numbers.push_back(weight);
  }
  return homogeneous;
}

}  // namespace

void FreeForm::add_bezier(double end, const Points& points) {
  const bool is_rational = points.dimension > dimension_;
  const std::size_t degree = points.size() - 1;
  const Points plain = is_rational ? projected(points) : points;
  if (!is_rational && degree <= kHighestDirectDegree) {
    const std::vector<long double> terms = bezier_series(points, 0, 1);
    add_piece(end, std::vector<double>(terms.data(), terms.data() + (degree + 1) * dimension_));
    last_ = Vector(points[degree]);
    return;
  }
  const Series series = [&](double centre, double radius, std::span<long double> terms) {
    const std::vector<long double> own = bezier_series(points, centre, radius);
    if (is_rational) {
      project_series(own, dimension_, terms);
    } else {
      std::ranges::copy(own, terms.begin());
    }
  };
  // A small curve far from the origin has the rounding errors of its coordinates.
  constexpr double kOffsetShare = 1e-3;
  const double size = extent(plain.numbers, dimension_) + kOffsetShare * norm(plain[0]);
  add_analytic(end, series, Vector(plain[0]), Vector(plain[degree]), size);
}

FreeForm bezier_curve(const Points& points) {
  if (points.size() < 1 || points.size() > kHighestBezierDegree + 1) {
    throw SpecError("out_of_range", {{}, "points"},
                    "A Bezier curve takes from 1 to 65 points, not " + std::to_string(points.size()) +
                        ". For more, use the type 'nurbs'.");
  }
  FreeForm form(points.dimension);
  form.add_bezier(1, points);
  return form;
}

FreeForm nurbs_curve(const Nurbs& nurbs) {
  const KnotVector knots(nurbs.degree, nurbs.points.size(), nurbs.knots);
  Points points = nurbs.weights.empty() ? nurbs.points : weighted(nurbs);
  if (!nurbs.weights.empty() &&
      std::ranges::adjacent_find(nurbs.weights, std::not_equal_to{}) == nurbs.weights.end())
    points = nurbs.points;
  FreeForm form(nurbs.points.dimension);
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    form.add_joint();
    form.add_bezier(knots.share(span + 1),
                    {knots.bezier_points(span, points.numbers, points.dimension), points.dimension});
  }
  return form;
}

}  // namespace keyrail
