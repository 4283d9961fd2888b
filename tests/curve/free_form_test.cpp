#include "curve/freeform/free_form.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "curve/analysis/closest.hpp"
#include "curve/analysis/report.hpp"
#include "curve/base/error.hpp"
#include "curve/fit/bezier_path.hpp"
#include "curve/gallery.hpp"

namespace keyrail::test {
namespace {

Curve compiled(const FreeForm& form, double duration = 1) { return form.compile(duration, {}); }

Vector bernstein_sum(const Points& points, double u) {
  const auto n = static_cast<double>(points.size() - 1);
  Vector sum(points.dimension);
  double binomial = 1;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto k = static_cast<double>(i);
    sum = sum + Vector(points[i]) * (binomial * std::pow(u, k) * std::pow(1 - u, n - k));
    binomial *= (n - k) / (k + 1);
  }
  return sum;
}

/// The control points of a Bezier's derivative.
Points hodograph(const Points& points) {
  Points result{{}, points.dimension};
  for (std::size_t i = points.dimension; i < points.numbers.size(); ++i) {
    result.numbers.push_back(static_cast<double>(points.size() - 1) *
                             (points.numbers[i] - points.numbers[i - points.dimension]));
  }
  return result;
}

/// Cox and de Boor's recursion.
double basis(const std::vector<double>& knots, std::size_t i, std::size_t degree, double u) {
  if (degree == 0) return u >= knots[i] && u < knots[i + 1] ? 1 : 0;
  const auto ramp = [&](std::size_t j) {
    return knots[j + degree] > knots[j] ? (u - knots[j]) / (knots[j + degree] - knots[j]) : 0;
  };
  return ramp(i) * basis(knots, i, degree - 1, u) + (1 - ramp(i + 1)) * basis(knots, i + 1, degree - 1, u);
}

Nurbs circle() {
  const double w = std::numbers::sqrt2 / 2;
  return {2,
          {{1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0}, 2},
          {1, w, 1, w, 1, w, 1, w, 1},
          {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}};
}

TEST(Bezier, EqualsTheBernsteinSumUpToDegree64) {
  Random random(21);
  for (const std::size_t degree : {2, 3, 5, 6, 11, 12, 30, 64}) {
    const Points points{random.row(3 * (degree + 1)), 3};
    const Curve curve = compiled(bezier_curve(points));
    const auto n = static_cast<double>(degree);
    for (const double u : even_times({0, 1}, 41)) {
      ASSERT_TRUE(is_near(curve.at(u), bernstein_sum(points, u), 2e-12)) << degree;
      ASSERT_TRUE(is_near(curve.at(u, 1), bernstein_sum(hodograph(points), u), 1e-11 * n)) << degree;
      ASSERT_TRUE(is_near(curve.at(u, 2), bernstein_sum(hodograph(hodograph(points)), u), 1e-9 * n * n))
          << degree;
    }
    EXPECT_TRUE(is_near(curve.at(1), Vector(points[degree]), 0));
  }
  EXPECT_THROW(bezier_curve({random.row(66), 1}), SpecError);
}

TEST(Nurbs, EqualsTheSumOverItsBasis) {
  Random random(22);
  for (const std::size_t degree : {1, 2, 3, 7}) {
    Nurbs nurbs{degree, {random.row(20), 2}, {}, {0}};
    for (int i = 0; i < 10; ++i) nurbs.weights.push_back(random.between(0.1, 5));
    while (nurbs.knots.size() < 11 + degree)
      nurbs.knots.push_back(nurbs.knots.back() + (nurbs.knots.size() == 5 ? 0 : random.between(0.1, 2)));
    const Curve curve = compiled(nurbs_curve(nurbs));
    for (int round = 0; round < 30; ++round) {
      const double time = random.between(0, 1);
      const double u = std::lerp(nurbs.knots[degree], nurbs.knots[10], time);
      Vector sum(2);
      double total = 0;
      for (std::size_t i = 0; i < 10; ++i) {
        const double share = nurbs.weights[i] * basis(nurbs.knots, i, degree, u);
        sum = sum + Vector(nurbs.points[i]) * share;
        total += share;
      }
      ASSERT_TRUE(is_near(curve.at(time), sum / total, 1e-11)) << degree;
    }
  }
}

TEST(Nurbs, IsAffineInvariantAndStaysInItsHull) {
  Random random(23);
  const auto transformed = [](std::span<const double> p) {
    return Vector{2 * p[0] - p[1] + 100, 0.5 * p[0] + 3 * p[1] - 7};
  };
  for (int round = 0; round < 10; ++round) {
    Nurbs nurbs{4, {random.row(16), 2}};
    for (int i = 0; i < 8; ++i) nurbs.weights.push_back(random.between(0.05, 20));
    Nurbs moved = nurbs;
    for (std::size_t i = 0; i < 8; ++i)
      std::ranges::copy(transformed(nurbs.points[i]), &moved.points.numbers[2 * i]);
    const Curve curve = compiled(nurbs_curve(nurbs));
    const Curve image = compiled(nurbs_curve(moved));
    for (const double time : even_times({0, 1}, 25)) {
      ASSERT_TRUE(is_near(image.at(time), transformed(curve.at(time)), 1e-11));
      const Vector direction(random.row(2));
      double furthest = -1e9;
      for (std::size_t i = 0; i < 8; ++i)
        furthest = std::max(furthest, dot(Vector(nurbs.points[i]), direction));
      ASSERT_LE(dot(curve.at(time), direction), furthest + 1e-11);
    }
  }
}

TEST(Nurbs, ACircleIsExactThroughEveryOperation) {
  const Track track(compiled(nurbs_curve(circle()), 4), {Pacing::Kind::constant});
  for (const double time : even_times({0, 4}, 29)) {
    const double angle = time * std::numbers::pi / 2;
    EXPECT_NEAR(norm(track.at(time)), 1, 1e-14);
    EXPECT_TRUE(is_near(track.at(time), {std::cos(angle), std::sin(angle)}, 1e-11));
    EXPECT_NEAR(track.curvature(time), 1, 1e-10);
  }
  const Report report = report_on(track);
  EXPECT_NEAR(report.length, 2 * std::numbers::pi, 1e-13);
  ASSERT_EQ(report.joints.size(), 3U);
  EXPECT_EQ(report.joints[1].geometric, 2);
  EXPECT_TRUE(report.flaws.empty());
  EXPECT_NEAR(closest_point(track, {3, 3}).time, 0.5, 1e-11);
}

TEST(Nurbs, ACubicBSplineHasExactSegments) {
  const Track track(compiled(nurbs_curve({3, {Random(24).row(14), 2}})));
  const BezierPath path = bezier_path(track, {});
  EXPECT_EQ(path.segments(), 4U);
  EXPECT_EQ(path.max_error, 0);
}

TEST(Polynomial, PassesThroughItsPointsAndReproducesAPolynomial) {
  Points points;
  std::vector<double> parameters;
  for (int i = 0; i < 64; ++i) {
    parameters.push_back(std::cos(std::numbers::pi * i / 63));
    points.numbers.push_back(std::pow(parameters.back(), 40));
  }
  const Curve curve = compiled(polynomial_curve(points, parameters), 2);
  for (const double time : even_times({0, 2}, 37))
    EXPECT_NEAR(curve.at(time)[0], std::pow(time - 1, 40), 1e-13);

  const Points even{Random(25).row(64), 1};
  const Curve wild = compiled(polynomial_curve(even), 63);
  for (const int i : {0, 25, 31, 63}) EXPECT_NEAR(wild.at(i)[0], even.numbers[i], 1e-10);
  EXPECT_THROW(polynomial_curve({{1, 2}, 1}, std::vector<double>{3, 3}), SpecError);
}

TEST(Chaikin, CutsCornersAndNearsItsLimit) {
  const Points square{{0, 0, 4, 0, 4, 4, 0, 4}, 2};
  const Curve once = compiled(chaikin_curve({square, false, 1}, 100), 5);
  EXPECT_TRUE(is_near(once.at(0), {1, 0}));
  EXPECT_TRUE(is_near(once.at(2), {4, 1}));
  const Track limit(compiled(chaikin_curve({square, true}, 100)));
  const Curve fine = compiled(chaikin_curve({square, true, 8}, 10'000));
  for (const double time : even_times({0, 1}, 19)) EXPECT_LT(closest_point(limit, fine.at(time)).gap, 1e-4);
  EXPECT_THROW(chaikin_curve({square, true, 30}, 1'000'000), SpecError);
}

TEST(FreeForm, AClosedTrackGetsASmoothClosingSegment) {
  const Curve curve = bezier_curve({Random(26).row(16), 2}).compile(2, {.closed = true, .period = 3});
  EXPECT_EQ(curve.span().end, 3);
  EXPECT_TRUE(is_near(curve.at(2, 1), curve.at(2, 1, Side::arriving), 1e-10));
  EXPECT_TRUE(is_near(curve.at(3, 1), curve.at(0, 1), 1e-10));
}

TEST(SvgPath, ShorthandsMeanTheirLongForms) {
  const auto expect_same = [](const char* brief, const char* full) {
    for (const double time : even_times({0, 1}, 31)) {
      ASSERT_TRUE(is_near(compiled(svg_path_curve(brief)).at(time), compiled(svg_path_curve(full)).at(time)))
          << brief;
    }
  };
  expect_same("m1 1 2 0v2h-2z", "M1,1 L3,1 L3,3 L1,3 L1,1");
  expect_same("M0 0c1 1 2 1 3 0s2-1 3 0", "M0 0 C1 1 2 1 3 0 C4 -1 5 -1 6 0");
  expect_same("M0 0Q1 1 2 0t2 0T6 0", "M0 0 Q1 1 2 0 Q3 -1 4 0 Q5 1 6 0");
  expect_same("M0 0L1 0S2 1 3 0", "M0 0 L1 0 C1 0 2 1 3 0");
  expect_same("M.5.5l1e1-.5", "M0.5 0.5 L10.5 0");
  expect_same("M0 0l.1 .1 .2 .2 -.3 -.3Z", "M0 0 L.1 .1 L.3 .3 L0 0");
  expect_same("M0 0A0 5 0 0 1 4 4", "M0 0 L4 4");
}

TEST(SvgPath, ArcsTakeTheWayThatTheirFlagsSay) {
  const auto middle = [](const char* data) { return compiled(svg_path_curve(data)).at(0.5); };
  EXPECT_TRUE(is_near(middle("M-3 0A5 5 0 0 1 3 0"), {0, -1}));
  EXPECT_TRUE(is_near(middle("M-3 0A5 5 0 0 0 3 0"), {0, 1}));
  EXPECT_TRUE(is_near(middle("M-3 0A5 5 0 1 1 3 0"), {0, -9}));
  EXPECT_TRUE(is_near(middle("M-3 0a5 5 0 106 0"), {0, 9}));
  EXPECT_TRUE(is_near(middle("M-3 0A1 2 90 0 1 3 0"), {0, -1.5}));
}

TEST(SvgPath, FaultsAreNamedWithTheirPlace) {
  const auto refuses = [](const char* data, const char* words) {
    EXPECT_THAT([&] { svg_path_curve(data); }, testing::ThrowsMessage<SpecError>(testing::HasSubstr(words)))
        << data;
  };
  refuses("L1 1", "must start with M");
  refuses("M0 0", "draws nothing");
  refuses("M0 0L1 x", "character 8");
  refuses("M0 0L1 1M5 5L6 6", "second subpath");
  refuses("M0 0A1 1 0 2 0 1 1", "flag");
  refuses("M0 0L1 1Z 3", "needs a command");
}

}  // namespace
}  // namespace keyrail::test
