// The report on baked frames, and on angles that wrap or flip.

#include <gmock/gmock.h>

#include <numbers>

#include "curve/analysis/baked.hpp"
#include "curve/analysis/report.hpp"
#include "curve/gallery.hpp"

namespace keyrail::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Path = std::function<Vector(double time)>;

/// Ten seconds of frames, with six decimals as a file would have them.
TrackSpec bake(const Path& path, double fps = 24, Interpolation scheme = Interpolation::linear) {
  TrackSpec spec{{.interpolation = scheme}};
  for (int frame = 0; frame <= 10 * fps; ++frame) {
    Vector value = path(frame / fps);
    for (double& x : value) x = std::round(x * 1e6) / 1e6;
    spec.add_key(frame / fps, value);
  }
  return spec;
}

Vector circle(double time) { return {4 * std::sin(time / 2), 0.1 * time, 4 * std::cos(time / 2)}; }

Path shaky(const Path& path, double reach, double from = 0) {
  return [=, random = Random(1)](double time) mutable {
    const Vector value = path(time);
    return value + Vector(random.row(value.size(), time >= from ? reach : 0));
  };
}

Path jumping(const Path& path, double at, const Vector& by) {
  return [=](double time) { return path(time) + by * (time >= at ? 1 : 0); };
}

std::vector<std::string_view> codes_of(const Report& report) {
  std::vector<std::string_view> codes;
  codes.reserve(report.flaws.size());
  for (const Flaw& flaw : report.flaws) codes.push_back(flaw.code);
  return codes;
}

Report report_of(const TrackSpec& spec, const Pacing& pacing = {}) {
  return report_on(*compile_track(spec, pacing));
}

TEST(Baked, CleanFramesHaveNoFlawAndThePeaksOfWhatTheySample) {
  for (const double fps : {4.0, 10.0, 24.0, 60.0}) {
    const Report report = report_of(bake(circle, fps));
    EXPECT_THAT(codes_of(report), IsEmpty()) << fps;
    EXPECT_NEAR(report.peaks[0].peak.value, 2, 0.01) << fps;
    EXPECT_NEAR(report.peaks[1].peak.value, 1, 0.01) << fps;
    if (fps > 24) continue;  // The sixth decimal shows in the jerk.
    EXPECT_NEAR(report.peaks[2].peak.value, 0.5, 0.06) << fps;
  }
  EXPECT_NEAR(report_of(bake(circle), {Pacing::Kind::constant}).peaks[1].peak.value, 1, 0.01);
}

TEST(Baked, LinesThatAreWrittenWithTangentsAreFramesToo) {
  TrackSpec spec = bake(circle, 24, Interpolation::hermite);
  for (std::size_t key = 1; key < spec.keys(); ++key) {
    const Vector slope = (Vector(spec.value(key)) - Vector(spec.value(key - 1))) * 24;
    const std::vector<double> tangent(slope.begin(), slope.end());
    spec.out.set(key - 1, tangent);
    spec.in.set(key, tangent);
  }
  EXPECT_NEAR(report_of(spec).peaks[1].peak.value, 1, 0.01);
}

TEST(Baked, AQuickOrKeyedMotionIsNotJitter) {
  EXPECT_THAT(codes_of(report_of(bake([](double t) { return Vector{std::sin(4 * std::numbers::pi * t)}; }))),
              IsEmpty());
  EXPECT_THAT(codes_of(report_of(bake([](double) { return Vector{1, 2}; }))), IsEmpty());
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Curve keyed = compile_curve(Random(seed).spec(14, 1 + seed % 3));
    const Path path = [&](double time) { return keyed.at(keyed.span().start + time); };
    EXPECT_THAT(codes_of(report_of(bake(path))), IsEmpty()) << seed;
  }
}

TEST(Baked, JitterIsOneFlawWhoseCorridorHoldsTheNoise) {
  constexpr double kReach = 0.002;
  const Path tripod = [](double) { return Vector{1, 2, 3}; };
  for (const Interpolation scheme : {Interpolation::linear, Interpolation::catmull_rom}) {
    for (const double fps : {24.0, 120.0}) {
      for (const Path& path : {Path(circle), tripod}) {
        const TrackPtr track = compile_track(bake(shaky(path, kReach), fps, scheme));
        const Report report = report_on(*track);
        ASSERT_THAT(codes_of(report), ElementsAre("jitter"));
        EXPECT_THAT(report.flaws[0].steps, testing::StartsWith(R"([{"op":"smooth","tolerance":0.00)"));
        const Jitter jitter = SampledMotion(frame_steps(*track), {}).jitter(0);
        EXPECT_NEAR(jitter.size, kReach, kReach / 3);
        EXPECT_GT(jitter.tolerance, std::numbers::sqrt3 * kReach);
      }
    }
  }
}

TEST(Baked, JitterInOnePartIsFoundThere) {
  const Report report = report_of(bake(shaky(circle, 0.01, 7)));
  ASSERT_THAT(codes_of(report), ElementsAre("jitter"));
  EXPECT_GT(report.flaws[0].time, 7);
}

TEST(Baked, AShakeWithNoWhiteNoiseIsJitter) {
  const Path path = [](double t) {
    return circle(t) + Vector{std::sin(41 * t), std::sin(33 * t), std::cos(50 * t)} * 0.01;
  };
  for (const double fps : {24.0, 60.0, 200.0})
    EXPECT_THAT(codes_of(report_of(bake(path, fps))), ElementsAre("jitter")) << fps;
}

TEST(Baked, AJumpIsAnUnmarkedCutUntilItIsMarked) {
  TrackSpec spec = bake(jumping(jumping(circle, 5, {3, 0, 0}), 5.25, {0, 90, 0}));
  const Report report = report_of(spec);
  ASSERT_THAT(codes_of(report), ElementsAre("unmarked_cut", "unmarked_cut"));
  EXPECT_EQ(report.flaws[0].time, 5);
  EXPECT_NEAR(report.peaks[0].peak.value, 2, 0.01);
  EXPECT_NEAR(report.peaks[1].peak.value, 1, 0.01);
  spec.cut.set(120, true);
  spec.cut.set(126, true);
  EXPECT_THAT(codes_of(report_of(spec)), IsEmpty());
  EXPECT_NEAR(report_of(spec).peaks[1].peak.value, 1, 0.01);
}

TEST(Baked, JitterIsCuredAfterTheCutsAreMarked) {
  const Report report = report_of(bake(jumping(shaky(circle, 0.002), 9.9, {3, 0, 0})));
  ASSERT_THAT(codes_of(report), ElementsAre("jitter", "unmarked_cut"));
  EXPECT_THAT(report.flaws[0].steps,
              testing::StartsWith(R"([{"op":"cuts"},{"op":"smooth","tolerance":0.00)"));
}

TEST(Baked, OneHeldFrameBeforeACutIsNoJumpInSpeed) {
  TrackSpec spec = spec_of({{0, {0}}, {2, {4}}, {2.04, {9}}, {4, {7}}}, Interpolation::linear);
  spec.cut.set(2, true);
  EXPECT_THAT(codes_of(report_of(spec)), IsEmpty());
  spec.times[2] = 3;
  EXPECT_THAT(codes_of(report_of(spec)), ElementsAre("speed_jump"));
}

TEST(Baked, DroppedFramesAndNoiseAreNoCuts) {
  TrackSpec gaps{{.interpolation = Interpolation::linear}};
  for (int frame = 0; frame < 240; frame += frame == 100 ? 12 : 1)
    gaps.add_key(frame / 24.0, circle(frame / 24.0));
  EXPECT_THAT(codes_of(report_of(gaps)), IsEmpty());
  const Path still = [](double) { return Vector{0}; };
  EXPECT_THAT(unmarked_cuts(*compile_track(bake(shaky(still, 1), 1000))), IsEmpty());
}

TEST(Baked, AJumpInTheSampledSpeedIsOneFlaw) {
  for (const double at : {4.0, 4.01, 4.03}) {
    const Report report = report_of(bake([&](double t) { return Vector{t < at ? t : at + 3 * (t - at)}; }));
    ASSERT_THAT(codes_of(report), ElementsAre("speed_jump"));
    EXPECT_NEAR(report.flaws[0].time, at, 1.0 / 48);
    EXPECT_THAT(report.flaws[0].detail, HasSubstr("from 1 to 3"));
  }
}

TEST(Baked, KeysPlacedByHandAreNotFrames) {
  TrackSpec zigzag{{.interpolation = Interpolation::linear}};
  Random random(3);
  for (int key = 0; key < 200; ++key) zigzag.add_key(key, random.row(2));
  EXPECT_FALSE(baked_frames(*compile_track(zigzag)));
  for_gallery([](const TrackSpec& spec) { EXPECT_FALSE(baked_frames(*compile_track(spec))); });
}

TEST(Baked, RotationsAreJudgedInDegrees) {
  const Path pan = [](double time) { return Vector{10 * std::sin(time), 20 * time, 0}; };
  const auto codes = [](const Path& path) { return codes_of(report_on(*compile_rotation(bake(path)))); };
  EXPECT_THAT(codes(pan), IsEmpty());
  EXPECT_THAT(codes(shaky(pan, 0.1)), ElementsAre("jitter"));
  EXPECT_THAT(codes(jumping(pan, 3, {0, 40, 0})), ElementsAre("unmarked_cut"));
  EXPECT_THAT(codes(jumping(pan, 9, {0, -360, 0})), ElementsAre("angle_wrap"));
}

Report angles_report(const std::vector<double>& from, const std::vector<double>& to) {
  return report_on(*compile_rotation(spec_of({{0, from}, {2, to}})));
}

TEST(Angles, AWrapNamesUnwrapButAWholeOrLongerTurnIsMeant) {
  const Report report = angles_report({0, 170, 0}, {0, -170, 0});
  ASSERT_THAT(codes_of(report), ElementsAre("angle_wrap"));
  EXPECT_EQ(report.flaws[0].time, 1);
  EXPECT_THAT(report.flaws[0].cure, HasSubstr("unwrap"));
  EXPECT_THAT(codes_of(angles_report({350, 0, 0}, {10, 0, 0})), ElementsAre("angle_wrap"));
  for (const double meant : {180.0, 360.0, 500.0, 720.0})
    EXPECT_THAT(codes_of(angles_report({0, 0, 0}, {0, 0, meant})), IsEmpty()) << meant;
  TrackSpec cut = spec_of({{0, {0, 170, 0}}, {1, {0, -170, 0}}});
  cut.cut.set(1, true);
  EXPECT_THAT(codes_of(report_on(*compile_rotation(cut))), IsEmpty());
}

TEST(Angles, AFlipNamesShortest) {
  const Report report = angles_report({10, 85, -20}, {-170, 88, 160});
  ASSERT_THAT(codes_of(report), ElementsAre("euler_flip"));
  EXPECT_THAT(report.flaws[0].detail, HasSubstr("only 7 degrees"));
  EXPECT_THAT(report.flaws[0].cure, HasSubstr("shortest"));
}

}  // namespace
}  // namespace keyrail::test
