#include "surface/shape/seams.hpp"
#include "surface/shapes.hpp"

namespace keyrail::test {
namespace {

/// Independent of the Bernstein sum that a net uses.
Vec3 de_casteljau(const Net& net, Uv place) {
  const auto collapse = [](std::vector<Weighted> line, double t) {
    for (; line.size() > 1; line.pop_back()) {
      for (std::size_t k = 1; k < line.size(); ++k) line[k - 1] = (1 - t) * line[k - 1] + t * line[k];
    }
    return line.front();
  };
  std::vector<Weighted> column;
  column.reserve(net.rows());
  for (std::size_t i = 0; i < net.rows(); ++i)
    column.push_back(collapse({&net.at(i, 0), &net.at(i, 0) + net.columns()}, place.v));
  return projected(collapse(column, place.u));
}

TEST(Net, BernsteinSumEqualsDeCasteljauUpToDegree64) {
  Dice dice(1);
  for (int round = 0; round < 40; ++round) {
    const Net net = dice.net(round < 30 ? 6 : 64, 5);
    const Uv place = dice.place();
    EXPECT_TRUE(is_near(net.position(place), de_casteljau(net, place), 1e-13));
    EXPECT_TRUE(is_near(net.point(place).position, de_casteljau(net, place), 1e-13));
    EXPECT_TRUE(is_near(net.halves(UvAxis::u).first.halves(UvAxis::v).second.position(place),
                        de_casteljau(net, {place.u / 2, (1 + place.v) / 2}), 1e-13));
  }
}

TEST(Net, CommutesWithAffineMapsAndStaysInItsHull) {
  Dice dice(2);
  for (int round = 0; round < 100; ++round) {
    const Net net = dice.net(7, 10);
    const std::array axes{dice.point(3), dice.point(3), dice.point(3), dice.point(50)};
    const auto map = [&](const Vec3& p) { return p.x * axes[0] + p.y * axes[1] + p.z * axes[2] + axes[3]; };
    std::vector<Weighted> mapped;
    double furthest = -kFar;
    for (const Weighted& point : net.points()) {
      mapped.push_back(weighted(map(projected(point)), point.w));
      furthest = std::max(furthest, glm::dot(projected(point), axes[0]));
    }
    const Uv place = dice.place();
    EXPECT_TRUE(is_near(Net(net.columns(), mapped).position(place), map(net.position(place)), 1e-12));
    EXPECT_LE(glm::dot(net.position(place), axes[0]), furthest);
  }
}

TEST(Net, DerivativesMatchDifferences) {
  constexpr double kStep = 1e-6;
  Dice dice(3);
  for (int round = 0; round < 50; ++round) {
    const Net net = dice.net(5, 3);
    const auto [u, v] = dice.place();
    const SurfaceJet jet = net.jet({u, v});
    const auto slope = [&](Vec3 SurfaceJet::* part, double du, double dv) {
      return (net.jet({u + du, v + dv}).*part - net.jet({u - du, v - dv}).*part) / (2 * kStep);
    };
    EXPECT_TRUE(is_near(jet.du, slope(&SurfaceJet::position, kStep, 0), 1e-6));
    EXPECT_TRUE(is_near(jet.dv, slope(&SurfaceJet::position, 0, kStep), 1e-6));
    EXPECT_TRUE(is_near(jet.duu, slope(&SurfaceJet::du, kStep, 0), 1e-5));
    EXPECT_TRUE(is_near(jet.duv, slope(&SurfaceJet::du, 0, kStep), 1e-5));
    EXPECT_TRUE(is_near(jet.dvv, slope(&SurfaceJet::dv, 0, kStep), 1e-5));
  }
}

TEST(Patch, SphereIsExactWithNormalsEvenAtItsPoles) {
  for (const auto& [radius, centre] : {std::pair{1.0, Vec3(0)}, {1e-9, Vec3(0)}, {3.0, Vec3(1e5, 2e5, 7)}}) {
    const Patch sphere = nurbs_sphere(radius, centre);
    for (const double u : {0.0, 1e-14, 0.2, 0.5, 1.0}) {
      for (const double v : {0.0, 0.3, 0.75, 1.0}) {
        const SurfacePoint point = sphere.point({u, v});
        EXPECT_TRUE(is_near(point.normal, (point.position - centre) / radius, 1e-9)) << u << ' ' << v;
      }
    }
  }
}

TEST(Patch, NormalIsTheLimitWhereBothDerivativesVanish) {
  const auto flat = surface_from(R"({"type":"polynomial","x":[[0,0,0,1]],"y":[[0],[0],[1]]})");
  EXPECT_TRUE(is_near(flat->patches()[0].point({0, 0}).normal, {0, 0, -1}, 1e-15));
}

TEST(Patch, PolynomialEqualsItsPowerSum) {
  const auto surface =
      surface_from(R"({"type":"polynomial","x":[[1],[2]],"y":[[0,3]],"z":[[0,0,-1],[],[4,5],[0,0,0,6]]})");
  const double u = 0.3;
  const double v = 0.8;
  EXPECT_TRUE(is_near(surface->patches()[0].position({u, v}),
                      {1 + 2 * u, 3 * v, -v * v + u * u * (4 + 5 * v) + 6 * std::pow(u * v, 3)}, 1e-14));
}

TEST(Extent, IsOfTheSurfaceAndNotOfItsControlPoints) {
  const auto arch = surface_from(R"({"type":"polynomial","x":[[0],[1]],"y":[[0,1]],"z":[[0],[1],[0],[-1]]})");
  EXPECT_TRUE(is_near(arch->extent().max, {1, 1, 2 / std::sqrt(27.0)}, 1e-10));
  EXPECT_TRUE(is_near(Surface(implicit_sphere(2, 3)).extent().min, Vec3(-2), 1e-9));
  EXPECT_TRUE(is_near(Surface(implicit_torus()).extent().max, {2.5, 2.5, 0.5}, 1e-5));
  const std::vector<Term> rounded_cube{{1, {16, 0, 0}}, {1, {0, 16, 0}}, {1, {0, 0, 16}}, {-1, {}}};
  EXPECT_TRUE(is_near(Surface(Implicit(rounded_cube, {Vec3(-3), Vec3(3)})).extent().max, Vec3(1), 1e-6));
  EXPECT_TRUE(Surface(implicit_sphere(9, 1)).extent().is_empty());
}

/// The parabola (x, x^2) for x up to 0, drawn out along y, and then a patch with the given x and z.
std::pair<int, int> orders_after_parabola(const Coefficients& x, const Coefficients& z,
                                          const Coefficients& y = {{0, 1}}) {
  const std::vector patches{Patch(std::array<Coefficients, 3>{{{{-1}, {1}}, {{0, 1}}, {{1}, {-2}, {1}}}}),
                            Patch(std::array{x, y, z})};
  const SeamOrders orders = orders_across(find_seams(patches).at(0), patches);
  return {orders.parametric, orders.geometric};
}

TEST(Seams, TellEveryOrder) {
  EXPECT_EQ(orders_after_parabola({{0}, {1}}, {{0}, {0}, {1}}), std::pair(2, 2));
  EXPECT_EQ(orders_after_parabola({{0}, {1}}, {{0}, {0}, {1}}, {{1, -1}}), std::pair(2, 2));
  EXPECT_EQ(orders_after_parabola({{0}, {1}, {1}}, {{0}, {0}, {1}}), std::pair(1, 2));
  EXPECT_EQ(orders_after_parabola({{0}, {1}}, {{0}, {0}, {3}}), std::pair(1, 1));
  EXPECT_EQ(orders_after_parabola({{0}, {2}}, {{0}, {0}, {4}}, {{0, 1}, {0.5, 0, 1}}), std::pair(0, 2));
  EXPECT_EQ(orders_after_parabola({{0}, {2}}, {}), std::pair(0, 1));
  EXPECT_EQ(orders_after_parabola({{0}, {1}}, {{0}, {0.01}}), std::pair(0, 0));
  EXPECT_EQ(orders_after_parabola({{0}, {-1}}, {}), std::pair(0, 0)) << "a fold";
}

TEST(Seams, ClosedPatchMeetsItselfButPolesDoNotCount) {
  const std::vector patches{nurbs_sphere()};
  const std::vector<PatchSeam> seams = find_seams(patches);
  ASSERT_EQ(seams.size(), 1);
  EXPECT_EQ(orders_across(seams[0], patches).geometric, 2);
}

}  // namespace
}  // namespace keyrail::test
