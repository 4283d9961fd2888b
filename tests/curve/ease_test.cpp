#include <gmock/gmock.h>

#include "curve/gallery.hpp"

namespace keyrail::test {
namespace {

double progress(const char* name, double u) { return parse_ease(name).ease->at(u, Side::leaving).value; }

TEST(Ease, EveryNamedOneIsSmoothAndMonotoneBetweenItsBreaks) {
  for (const auto& [name, ease] : named_eases()) {
    if (name.starts_with("step-")) continue;
    SCOPED_TRACE(name);
    EXPECT_EQ(ease->at(0, Side::leaving).value, 0);
    EXPECT_EQ(ease->at(1, Side::arriving).value, 1);
    std::vector<double> ends = ease->breaks();
    ends.push_back(1);
    double from = 0;
    for (const double to : ends) {
      const double rise = ease->at(to, Side::arriving).value - ease->at(from, Side::leaving).value;
      for (const double share : {0.05, 0.3, 0.6, 0.95}) {
        const double u = from + share * (to - from);
        const Jet here = ease->at(u, Side::leaving);
        const Jet left = ease->at(u - 1e-6, Side::leaving);
        const Jet right = ease->at(u + 1e-6, Side::leaving);
        EXPECT_GE(here.d1 * rise, 0) << u;
        EXPECT_NEAR(here.d1, (right.value - left.value) / 2e-6, 1e-6 * (1 + std::abs(here.d1))) << u;
        EXPECT_NEAR(here.d2, (right.d1 - left.d1) / 2e-6, 1e-6 * (1 + std::abs(here.d2))) << u;
        EXPECT_NEAR(here.d3, (right.d2 - left.d2) / 2e-6, 1e-6 * (1 + std::abs(here.d3))) << u;
        EXPECT_NEAR(ease->invert(here.value, from, to), u, 1e-9) << u;
      }
      from = to;
    }
  }
}

TEST(Ease, KnownValues) {
  EXPECT_DOUBLE_EQ(progress("in-out-cubic", 0.25), 0.0625);
  EXPECT_DOUBLE_EQ(progress("out-bounce", 6.0 / 11), 0.75);
  EXPECT_NEAR(progress("ease", 0.5), 0.8024033876, 1e-9);
  EXPECT_NEAR(progress("in-back", 0.5), -0.0876975, 1e-12);
}

TEST(Ease, NamesIgnoreCaseAndSeparators) {
  EXPECT_EQ(parse_ease("easeInOutCubic").name, "in-out-cubic");
  EXPECT_EQ(parse_ease(" EASE_IN ").name, "ease-in");
  EXPECT_EQ(parse_ease("CubicBezier(.1, -2, 1, 1)").name, "cubic-bezier(.1, -2, 1, 1)");
}

TEST(Ease, CssStepsAndStops) {
  EXPECT_EQ(progress("steps(4)", 0.3), 0.25);
  EXPECT_EQ(progress("steps(4, start)", 0.3), 0.5);
  EXPECT_EQ(progress("steps(3, jump-none)", 0.4), 0.5);
  EXPECT_EQ(progress("steps(3, jump-both)", 0.1), 0.25);
  EXPECT_DOUBLE_EQ(progress("linear(0, 0.5 25% 75%, 1)", 0.875), 0.75);
  EXPECT_DOUBLE_EQ(progress("linear(0, 0.2, 0.4 60%, 1)", 0.3), 0.2);
  EXPECT_DOUBLE_EQ(progress("linear(0 50%, 1)", 0.25), -0.5);
}

TEST(Ease, AFrameOnAStepDoesNotMissIt) {
  TrackSpec spec = spec_of({{1, {0}}, {2, {24}}});
  spec.ease.set(0, parse_ease("steps(24)").ease);
  const Curve curve = compile_curve(spec);
  for (int frame = 0; frame <= 24; ++frame) EXPECT_NEAR(curve.at((24 + frame) / 24.0)[0], frame, 1e-12);
}

TEST(Ease, WrongOnesAreExplained) {
  const auto refuses = [](const char* text, const char* words) {
    EXPECT_THAT([&] { parse_ease(text); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(words)))
        << text;
  };
  refuses("in-qaud", "'in-quad'");
  refuses("cubic-bezier(2,0,0,1)", "backwards");
  refuses("cubic-bezier(0,nan,0,1)", "not a number");
  refuses("cubic-bezier(0,0,0", "')'");
  refuses("steps(0)", "whole count");
  refuses("steps(1, jump-none)", "whole count");
  refuses("steps(2, middle)", "jump-start");
  refuses("linear(1)", "two or more");
  refuses("", "not an ease");
}

}  // namespace
}  // namespace keyrail::test
