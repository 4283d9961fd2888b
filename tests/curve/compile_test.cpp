#include "curve/base/error.hpp"
#include "curve/gallery.hpp"
#include "curve/spline/ignored_settings.hpp"

namespace keyrail::test {
namespace {

std::string refusal(const TrackSpec& spec) {
  try {
    compile_curve(spec);
  } catch (const SpecError& error) {
    return std::string(error.code()) + " " +
           (error.place().key ? std::to_string(*error.place().key) + "/" : "") + error.place().field;
  }
  return "accepted";
}

TEST(Compile, RefusesWhatIsWrongAndSaysWhere) {
  EXPECT_EQ(refusal({}), "no_keys keys");
  EXPECT_EQ(refusal(spec_of({{0, {0}}, {0, {1}}})), "duplicate_time 1/time");
  EXPECT_EQ(refusal(spec_of({{1, {0}}, {0, {1}}})), "out_of_range 1/time");
  TrackSpec spec = spec_of({{0, {0}}, {1, {1}}, {2, {3}}});
  spec.bias.set(1, 1.5);
  EXPECT_EQ(refusal(spec), "out_of_range 1/bias");
  spec.bias.set(1, 1);
  spec.settings.closed = true;
  spec.settings.period = 2;
  EXPECT_EQ(refusal(spec), "out_of_range period");
}

TEST(Compile, RefusesFiniteKeysThatOverflow) {
  EXPECT_EQ(refusal(spec_of({{0, {-1e308}}, {1, {1e308}}})), "overflow 1/value");
  EXPECT_EQ(refusal(spec_of({{-1e308, {0}}, {1e308, {1}}})), "overflow 1/time");
  EXPECT_EQ(refusal(spec_of({{0, {0}}, {5e-324, {1}}})), "overflow 1/time");
  EXPECT_EQ(refusal(spec_of({{0, {0}}, {1e-200, {1}}, {1, {0}}})), "overflow 1/time");
  EXPECT_EQ(refusal(spec_of({{0, {1e300}}, {1, {-1e300}}})), "accepted");
}

TEST(Compile, EveryKeyIsMetExactly) {
  for_gallery([](const TrackSpec& spec) {
    const Curve curve = compile_curve(spec);
    for (std::size_t key = 0; key < spec.keys(); ++key) {
      if (spec.cut[key + 1]) continue;
      EXPECT_TRUE(is_near(curve.at(spec.times[key]), Vector(spec.value(key)), 0)) << "key " << key;
    }
  });
}

TEST(Compile, NothingIsEverNanOrInfinite) {
  for_paced_gallery([](const Track& track) {
    std::vector<double> times = even_times({track.span().start - 1, track.span().end + 1}, 41);
    for (const double knot : track.journey().knots()) times.push_back(knot);
    for (const double time : times) {
      for (std::size_t order = 0; order <= 3; ++order) {
        ASSERT_TRUE(track.at(time, order).is_finite() && track.at(time, order, Side::arriving).is_finite())
            << time << " order " << order;
      }
      ASSERT_TRUE(std::isfinite(track.curvature(time) + track.journey().distance_at(time))) << time;
    }
  });
}

TEST(Compile, DerivativesMatchFiniteDifferences) {
  Random random(1);
  for_paced_gallery([&](const Track& track) {
    const std::vector<double> knots = track.journey().knots();
    for (std::size_t i = 1; i < knots.size(); ++i) {
      const double width = knots[i] - knots[i - 1];
      if (width < 1e-3) continue;
      const double time = knots[i - 1] + width * random.between(0.3, 0.7);
      const double step = std::ldexp(1, std::ilogb(width) - 12);
      for (std::size_t order = 1; order <= 3; ++order) {
        const Vector difference =
            (track.at(time + step, order - 1) - track.at(time - step, order - 1)) / (2 * step);
        const double noise = 1e-9 * norm(track.at(time, order - 1)) / width +
                             1e-6 * track.journey().length() / std::pow(width, order);
        ASSERT_TRUE(is_near(track.at(time, order), difference,
                            1e-4 * norm(difference) + 1e-15 * norm(track.at(time)) / step + noise))
            << time << " order " << order;
      }
    }
  });
}

TEST(Schemes, TcbFollowsItsFormulaOnUnevenKeys) {
  TrackSpec spec = spec_of({{0, {0}}, {1, {2}}, {4, {3}}});
  spec.tension.set(1, 0.5);
  spec.continuity.set(1, -0.2);
  spec.bias.set(1, 0.4);
  const Curve curve = compile_curve(spec);
  EXPECT_NEAR(curve.at(1, 1)[0], 0.5 * (1.4 * 0.8 * 2 + 0.6 * 1.2 * 1) / 4, 1e-15);
  EXPECT_NEAR(curve.at(1, 1, Side::arriving)[0], 0.5 * (1.4 * 1.2 * 2 + 0.6 * 0.8 * 1) / 4, 1e-15);
  EXPECT_DOUBLE_EQ(curve.at(0, 1)[0], 2);
}

TEST(Schemes, MonotoneNeverOvershoots) {
  Random random(2);
  for (int round = 0; round < 50; ++round) {
    TrackSpec spec = random.spec(8, 1, Interpolation::monotone);
    spec.settings.closed = round % 2 == 1;
    const Curve curve = compile_curve(spec);
    for (std::size_t key = 1; key < spec.keys(); ++key) {
      const auto [low, high] = std::minmax(spec.values[key - 1], spec.values[key]);
      const double value = curve.at(random.between(spec.times[key - 1], spec.times[key]))[0];
      ASSERT_TRUE(value >= low - 1e-13 && value <= high + 1e-13);
    }
  }
}

TEST(Schemes, NaturalHasContinuousAccelerationAndNoneAtOpenEnds) {
  Random random(3);
  for (const std::size_t keys : {2, 3, 4, 9}) {
    TrackSpec spec = random.spec(keys, 2, Interpolation::natural);
    const Curve open = compile_curve(spec);
    EXPECT_TRUE(is_near(open.at(open.span().start, 2), {0, 0}, 1e-10));
    EXPECT_TRUE(is_near(open.at(open.span().end, 2), {0, 0}, 1e-10));
    spec.settings.closed = true;
    const Curve closed = compile_curve(spec);
    for (const std::size_t order : {1, 2}) {
      EXPECT_TRUE(is_near(closed.at(closed.span().end, order), closed.at(closed.span().start, order), 1e-10));
      for (const double time : spec.times)
        EXPECT_TRUE(is_near(closed.at(time, order), closed.at(time, order, Side::arriving), 1e-10));
    }
  }
}

TEST(Schemes, CentripetalMatchesTheBarryGoldmanPyramid) {
  Random random(4);
  const TrackSpec spec = random.spec(4, 3, Interpolation::centripetal);
  std::vector<Vector> p(4);
  std::vector<double> t{0};
  for (std::size_t key = 0; key < 4; ++key) p[key] = Vector(spec.value(key));
  for (std::size_t key = 1; key < 4; ++key) t.push_back(t.back() + std::sqrt(norm(p[key] - p[key - 1])));
  const double x = t[1] + 0.3 * (t[2] - t[1]);
  const auto mix = [&](const Vector& a, const Vector& b, double from, double to) {
    return a + (b - a) * ((x - from) / (to - from));
  };
  const Vector middle = mix(p[1], p[2], t[1], t[2]);
  const Vector wanted = mix(mix(mix(p[0], p[1], t[0], t[1]), middle, t[0], t[2]),
                            mix(middle, mix(p[2], p[3], t[2], t[3]), t[1], t[3]), t[1], t[2]);
  EXPECT_TRUE(is_near(compile_curve(spec).at(spec.times[1] + 0.3 * (spec.times[2] - spec.times[1])), wanted));
}

TEST(Schemes, StepAndNearestChangeWhereTheyShould) {
  EXPECT_EQ(compile_curve(spec_of({{0, {1}}, {2, {5}}}, Interpolation::step)).at(1.999)[0], 1);
  const Curve nearest = compile_curve(spec_of({{0, {1}}, {2, {5}}}, Interpolation::nearest));
  EXPECT_EQ(nearest.at(0.999)[0], 1);
  EXPECT_EQ(nearest.at(1)[0], 5);
}

TEST(Schemes, OneHermiteTangentStandsForBothButNotInOtherSchemes) {
  TrackSpec spec = spec_of({{0, {0}}, {1, {1}}, {2, {0}}}, Interpolation::hermite);
  spec.out.set(1, std::vector<double>{5});
  EXPECT_NEAR(compile_curve(spec).at(1, 1, Side::arriving)[0], 5, 1e-14);
  spec.settings.interpolation = Interpolation::catmull_rom;
  EXPECT_NEAR(compile_curve(spec).at(1, 1, Side::arriving)[0], 0, 1e-14);
  EXPECT_EQ(compile_curve(spec).at(1, 1)[0], 5);
}

TEST(Weights, ASegmentIsABezierInTimeAndValue) {
  TrackSpec spec = spec_of({{0, {0}}, {2, {1}}}, Interpolation::bezier);
  spec.out_weight.set(0, 1.6);
  spec.out_handle.set(0, std::vector<double>{4});
  spec.in_weight.set(1, 0.1);
  spec.in_handle.set(1, std::vector<double>{-2});
  const Curve curve = compile_curve(spec);
  for (const double s : {0.1, 0.5, 0.93}) {
    const auto bezier = [s](double a, double b, double end) {
      return 3 * s * (1 - s) * ((1 - s) * a + s * b) + s * s * s * end;
    };
    EXPECT_NEAR(curve.at(bezier(2, 1.8, 2))[0], bezier(4 / 1.6, -1, 1), 1e-12);
  }
}

TEST(Weights, AnUnboundedVelocityIsTheMeanOverAMillionth) {
  TrackSpec spec = spec_of({{0, {0}}, {2, {1}}}, Interpolation::bezier);
  spec.out_weight.set(0, 0);
  spec.out_handle.set(0, std::vector<double>{1});
  const Curve curve = compile_curve(spec);
  EXPECT_NEAR(curve.at(0, 1)[0], curve.at(2e-6)[0] / 2e-6, 1e-6);
}

TEST(Weights, HandlesOfNoLengthMakeASteadyLine) {
  TrackSpec spec = spec_of({{0, {1}}, {2, {7}}}, Interpolation::hermite);
  spec.out_weight.set(0, 0);
  spec.in_weight.set(1, 0);
  for (const double time : {0.0, 0.7, 2.0}) EXPECT_NEAR(compile_curve(spec).at(time, 1)[0], 3, 1e-6) << time;
}

TEST(Cuts, EachSideIsAsIfTheTrackEndedThere) {
  for (const auto& [name, scheme] : kInterpolations.entries) {
    TrackSpec spec = spec_of({{0, {0}}, {1, {3}}, {3, {2}}, {3, {9}}, {4, {7}}, {6, {8}}}, scheme);
    spec.cut.set(3, true);
    const Curve whole = compile_curve(spec);
    EXPECT_EQ(whole.at(2.5)[0], compile_curve(spec_of({{0, {0}}, {1, {3}}, {3, {2}}}, scheme)).at(2.5)[0])
        << name;
    EXPECT_EQ(whole.at(3.3)[0], compile_curve(spec_of({{3, {9}}, {4, {7}}, {6, {8}}}, scheme)).at(3.3)[0])
        << name;
  }
}

TEST(Closed, ASeamIsSmoothEvenWithACutElsewhere) {
  TrackSpec spec = spec_of({{0, {0}}, {1, {3}}, {1, {-4}}, {3, {-1}}});
  spec.cut.set(2, true);
  spec.settings.closed = true;
  const Curve curve = compile_curve(spec);
  EXPECT_EQ(curve.span().end, 4.5);
  EXPECT_NEAR(curve.at(4.5, 1)[0], 4 / 2.5, 1e-14);
  EXPECT_NEAR(curve.at(0, 1)[0], 4 / 2.5, 1e-14);
}

TEST(Extrapolation, EachModeGoesOnAsDocumented) {
  const auto beyond = [](Extrapolation mode, double time, std::size_t order = 0) {
    TrackSpec spec = spec_of({{1, {10}}, {2, {11}}, {3, {14}}}, Interpolation::linear);
    spec.settings.before = spec.settings.after = mode;
    return compile_curve(spec).at(time, order)[0];
  };
  EXPECT_EQ(beyond(Extrapolation::hold, 9), 14);
  EXPECT_EQ(beyond(Extrapolation::hold, 9, 1), 0);
  EXPECT_EQ(beyond(Extrapolation::linear, 5), 20);
  EXPECT_EQ(beyond(Extrapolation::linear, -1), 8);
  EXPECT_EQ(beyond(Extrapolation::loop, 3), 14);
  EXPECT_EQ(beyond(Extrapolation::loop, 5), 10);
  EXPECT_EQ(beyond(Extrapolation::loop, 0.5), 12.5);
  EXPECT_EQ(beyond(Extrapolation::loop_offset, 6), 19);
  EXPECT_EQ(beyond(Extrapolation::loop_offset, 0), 7);
  EXPECT_EQ(beyond(Extrapolation::ping_pong, 3.5), 12.5);
  EXPECT_EQ(beyond(Extrapolation::ping_pong, 4, 1), -1);
  EXPECT_EQ(beyond(Extrapolation::ping_pong, 0.5), 10.5);
}

TEST(IgnoredSettings, AreFoundAndCounted) {
  TrackSpec spec = spec_of({{0, {0}}, {1, {1}}, {2, {0}}, {3, {1}}}, Interpolation::monotone);
  EXPECT_TRUE(ignored_settings(spec).empty());
  spec.tension.set(1, 0.5);
  spec.tension.set(2, 0.5);
  spec.out_weight.set(0, 0.5);
  const std::vector<IgnoredSetting> found = ignored_settings(spec);
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(found[0].place.field, "out_weight");
  EXPECT_EQ(found[1].place.key, 1U);
  EXPECT_EQ(found[1].count, 2U);
  spec.settings.interpolation = Interpolation::hermite;
  EXPECT_TRUE(ignored_settings(spec).empty());
}

TEST(Schemes, OnALongTrackEachSegmentIsWhatItsNeighboursAloneMakeIt) {
  constexpr std::size_t kKeys = 3200;
  for (const Interpolation scheme :
       {Interpolation::catmull_rom, Interpolation::centripetal, Interpolation::monotone}) {
    TrackSpec spec = Random(5).spec(kKeys, 2, scheme);
    for (const std::size_t key : {1023, 2044, 2047}) spec.cut.set(key, true);
    const Curve whole = compile_curve(spec);
    for (std::size_t first = 0; first + 6 <= kKeys; ++first) {
      TrackSpec near{spec.settings};
      for (std::size_t key = first; key < first + 6; ++key)
        near.cut.set(near.add_key(spec.times[key], spec.value(key)), key > first && spec.cut[key]);
      const double time = std::lerp(near.times[2], near.times[3], 0.3);
      ASSERT_EQ(whole.at(time), compile_curve(near).at(time)) << "after key " << first + 2;
    }
  }
}

}  // namespace
}  // namespace keyrail::test
