// Every fast path gives the bits that a single time gives, on every instruction set.

#include "curve/bulk.hpp"

#include "curve/freeform/free_form.hpp"
#include "curve/math/euler_product.hpp"
#include "curve/math/sine.hpp"
#include "curve/track/rotation_track.hpp"

namespace keyrail::test {
namespace {

void expect_same_in_bulk(const Track& track) {
  const std::vector<double> times = awkward_times(track.span(), track.journey().knots());
  const std::size_t n = track.dimension();
  expect_same_rows(
      times, n, [&](auto at, auto out) { track.sample(at, 0, out); }, [&](double t) { return track.at(t); });
  expect_same_rows(
      times, n, [&](auto at, auto out) { track.sample_directions(at, out); },
      [&](double t) { return track.heading(t).direction; });
  expect_same_rows(
      times, 1, [&](auto at, auto out) { track.journey().sample_keyed_times(at, out); },
      [&](double t) { return Vector{track.journey().keyed_time(t, Side::leaving).value}; });
}

void expect_same_in_bulk(const RotationTrack& track) {
  expect_same_rows(
      awkward_times(track.span(), track.curve().timeline().breaks()), 4,
      [&](auto at, auto out) { track.sample(at, out); }, [&](double t) { return to_vector(track.at(t)); });
}

std::vector<Pacing> pacings() {
  return {{},
          {Pacing::Kind::constant},
          {Pacing::Kind::smooth},
          eased("ease-in-out"),
          eased("in-out-circ"),
          eased("out-back"),
          eased("steps(5, start)")};
}

TEST(Bulk, EveryEase) {
  std::vector<NamedEase> eases = named_eases();
  for (const char* text : {"cubic-bezier(1,0,0,1)", "cubic-bezier(0,-2,0,3)", "linear(0, 0.8 20% 50%, 1)"})
    eases.push_back(parse_ease(text));
  Random random(40);
  for (const auto& [name, ease] : eases) {
    SCOPED_TRACE(name);
    TrackSpec spec = random.spec(3, 1, Interpolation::ease);
    spec.settings.ease = ease;
    expect_same_in_bulk(*compile_track(spec));
  }
}

TEST(Bulk, WeightedHandles) {
  Random random(41);
  for (const std::size_t dimension : {1, 2, 3, 5})
    expect_same_in_bulk(*compile_track(with_weights(random.spec(12, dimension), random)));
}

TEST(Bulk, EveryPacing) {
  Random random(42);
  for (const Pacing& pacing : pacings()) {
    TrackSpec spec = random.spec(7, 3, Interpolation::centripetal);
    expect_same_in_bulk(*compile_track(spec, pacing));
    std::copy_n(spec.values.begin() + 3, 3, spec.values.begin() + 6);  // A hold.
    spec.times[4] = spec.times[3];
    spec.cut.set(4, true);
    spec.settings.after = Extrapolation::ping_pong;
    expect_same_in_bulk(*compile_track(spec, pacing));
    expect_same_in_bulk(*compile_track(with_weights(random.spec(4, 3), random), pacing));
    expect_same_in_bulk(Track(bezier_curve({random.row(24), 3}).compile(2, {}), pacing));
  }
}

TEST(Bulk, PathsOfExtremeSizes) {
  Random random(43);
  for (const double size : {1e-160, 1e145}) {
    TrackSpec spec = random.spec(4, 3);
    for (double& x : spec.values) x *= size;
    expect_same_in_bulk(*compile_track(spec));
  }
}

TEST(Bulk, QuaternionsUnderEverySchemeAndPacing) {
  Random random(44);
  for (const auto& [name, scheme] : kInterpolations.entries) {
    SCOPED_TRACE(name);
    TrackSpec spec = random.spec(5, 4, scheme);
    spec.settings.ease = parse_ease("cubic-bezier(0.3,-3,0.6,4)").ease;  // It overshoots half a turn.
    expect_same_in_bulk(*compile_rotation(spec));
  }
  for (const Pacing& pacing : pacings())
    expect_same_in_bulk(*compile_rotation(random.spec(4, 4), {}, pacing));
  expect_same_in_bulk(*compile_rotation(random.spec(1, 4)));
}

TEST(Bulk, EulerAnglesInEveryOrderAndSize) {
  Random random(45);
  const std::array<double, 3> sizes{20, 1e5, 1e15};
  for (std::size_t round = 0; const auto& [name, order] : kEulerOrders.entries) {
    TrackSpec spec = random.spec(4, 3);
    for (double& x : spec.values) x *= sizes[round % 3];
    expect_same_in_bulk(*compile_rotation(spec, {order, {round++ % 2 == 0 ? 1 : -1, 1, 1}}));
  }
}

TEST(SineCosine, AgreesWithTheStandardLibrary) {
  Random random(46);
  for (const double reach : {1e-8, 1.0, 10.0, 1e6}) {
    for (const double angle : random.row(500, reach)) {
      ASSERT_NEAR(sine_cosine(angle).sine, std::sin(angle), 3e-16 * std::min(1.0, std::abs(angle))) << angle;
      ASSERT_NEAR(sine_cosine(angle).cosine, std::cos(angle), 3e-16) << angle;
    }
  }
  EXPECT_DOUBLE_EQ(sine_cosine(std::numbers::pi).sine, std::sin(std::numbers::pi));
  const auto [sine, cosine] = sine_cosine(1e200);
  EXPECT_NEAR(std::hypot(sine, cosine), 1, 1e-15);
}

TEST(SineCosine, HalfAnglesLoseNothingToWholeTurns) {
  Random random(48);
  for (const double reach : {1e-8, 720.0, 1e14, 1e20}) {
    for (const double degrees : random.row(500, reach)) {
      const long double half = std::fmod(degrees, 720) * std::numbers::pi_v<long double> / 360;
      ASSERT_NEAR(half_angle(degrees).sine, std::sin(half), 3e-16 * std::min(1.0, reach)) << degrees;
      ASSERT_NEAR(half_angle(degrees).cosine, std::cos(half), 3e-16) << degrees;
    }
  }
}

TEST(EulerProduct, IsTheProductOfThreeTurnsInEveryOrder) {
  Random random(49);
  for (const auto& [name, order] : kEulerOrders.entries) {
    const EulerAxes axes{order, {-1, 1, -1}};
    const Vec3 degrees = to_vec3(random.row(3, 1000));
    EXPECT_TRUE(is_near(to_vector(EulerProduct(axes)(degrees)), to_vector(axes.rotation(degrees)), 1e-14))
        << name;
  }
}

TEST(BezierEase, PassesThroughThePointsOfItsCurve) {
  Random random(47);
  const auto cubic = [](double a, double b, double s) {
    return 3 * (1 - s) * s * ((1 - s) * a + s * b) + s * s * s;
  };
  for (int round = 0; round < 3000; ++round) {
    const double x1 = std::clamp(random.between(-0.1, 1.1), 0.0, 1.0);
    const double x2 = std::clamp(random.between(-0.1, 1.1), 0.0, 1.0);
    const double s = random.between(0.01, 0.99);
    const Jet got = bezier_ease(x1, -0.5, x2, 1.2)->at(cubic(x1, x2, s), Side::leaving);
    ASSERT_NEAR(got.value, cubic(-0.5, 1.2, s), 4e-15 * (1 + std::abs(got.d1)))
        << x1 << ' ' << x2 << ' ' << s;
  }
}

}  // namespace
}  // namespace keyrail::test
