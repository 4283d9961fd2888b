// What the library does with calls that are wrong, and with its set-up.

#include <gmock/gmock.h>

#include <stdexcept>

#include "curve/base/error.hpp"
#include "curve/gallery.hpp"
#include "curve/spline/sampler.hpp"
#include "curve/track/rotation_track.hpp"

namespace keyrail::test {
namespace {

using testing::Each;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Arguments, AShortOutputIsRefusedBeforeAnythingIsWritten) {
  for_paced_gallery([](const Track& track) {
    const std::vector<double> times = even_times(track.span(), 9);
    std::vector<double> out(times.size() * track.dimension(), -7);
    const std::span<double> short_out = std::span(out).first(out.size() - 1);
    EXPECT_THROW(track.sample(times, 0, short_out), std::invalid_argument);
    EXPECT_THROW(track.curve().sample(times, 1, short_out), std::invalid_argument);
    EXPECT_THROW(sample_plain(track.curve(), times, 0, short_out), std::invalid_argument);
    EXPECT_THAT(out, Each(-7));
  });
}

TEST(Arguments, TheMessageSaysHowMuchRoomIsNeeded) {
  const RotationTrackPtr turn = compile_rotation(spec_of({{0, {0, 0, 0}}, {1, {0, 90, 0}}}));
  std::vector<double> out(6);
  EXPECT_THAT([&] { turn->sample(std::vector{0.0, 1.0}, out); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("need 8")));
}

TEST(Arguments, PointsOnAPathCheckTheirOutputAndTakeAnyNumberOfTimes) {
  const TrackPtr track = compile_track(Random(1).spec(5, 3), {Pacing::Kind::constant});
  const Journey& journey = track->journey();
  std::vector<double> times = even_times(track->span(), 3 * Journey::kPointBlock + 1);
  std::vector<PathPoint> points(times.size());
  journey.constant_speed_points(times, points);
  for (std::size_t i = 0; i < times.size(); ++i)
    EXPECT_EQ(points[i].s, journey.point_at(times[i], Side::leaving).s);
  points.pop_back();
  EXPECT_THROW(journey.constant_speed_points(times, points), std::invalid_argument);
  EXPECT_THROW(journey.arcs().points_at(times, 0, points), std::invalid_argument);
}

TEST(Arguments, OrdersUpToJerkAreSampledAndHigherOnesRefused) {
  for_paced_gallery([](const Track& track) {
    const double middle = track.span().start + 0.37 * track.span().duration();
    Vector out(track.dimension());
    track.sample({&middle, 1}, 3, out);
    EXPECT_EQ(out, track.at(middle, 3));
    for (const double time : {middle, track.span().end + 1}) {
      EXPECT_THROW(std::ignore = track.at(time, 4), std::invalid_argument);
      EXPECT_THROW(track.sample({&time, 1}, static_cast<std::size_t>(-1), out), std::invalid_argument);
    }
    EXPECT_THROW(std::ignore = track.curve().at(Cursor{}, 4), std::invalid_argument);
  });
}

TEST(Arguments, ASchemeThatIsNotInTheTableIsASpecError) {
  const auto unknown = static_cast<Interpolation>(kSchemeTable.size());
  EXPECT_FALSE(is_known(unknown));
  EXPECT_THROW(compile_curve(spec_of({{0, {0}}, {1, {1}}}, unknown)), SpecError);
  TrackSpec spec = spec_of({{0, {0}}, {1, {1}}});
  spec.interpolation.set(0, unknown);
  EXPECT_THROW(compile_curve(spec), SpecError);
}

TEST(Schemes, EveryRowIsComplete) {
  for (const SchemeInfo& row : kSchemeTable) {
    EXPECT_EQ(row.tangents != nullptr, row.shape == SegmentShape::cubic) << row.name;
    EXPECT_EQ(kInterpolations.find(row.name), row.scheme);
    EXPECT_EQ(kInterpolations.name_of(row.scheme), row.name);
  }
}

// An edit splices in only the segments near it, which would be wrong for a rule that falsely claims this.
TEST(Schemes, ALocalSchemeIsNotMovedByAFarKey) {
  for (const SchemeInfo& row : kSchemeTable) {
    TrackSpec spec = Random(2).spec(8, 2, row.scheme);
    const double time = (spec.times[4] + spec.times[5]) / 2;
    const Vector before = compile_curve(spec).at(time);
    spec.values[2 * 2] += 5;
    spec.values[2 * 7] += 5;
    EXPECT_EQ(compile_curve(spec).at(time) == before, row.is_local) << row.name;
  }
}

TEST(Prepare, LeavesNothingToBuildAndChangesNoSample) {
  for_gallery([](const TrackSpec& spec) {
    const TrackPtr lazy = compile_track(spec, {Pacing::Kind::constant});
    const TrackPtr prepared = compile_track(spec, {Pacing::Kind::constant});
    EXPECT_FALSE(prepared->journey().is_prepared());
    prepared->prepare();
    EXPECT_TRUE(prepared->journey().is_prepared());
    for (const double time : even_times(lazy->span(), 7)) EXPECT_EQ(prepared->at(time), lazy->at(time));
  });
  const RotationTrackPtr turn = compile_rotation(Random(3).spec(6, 4), {}, {Pacing::Kind::smooth});
  turn->prepare();
  EXPECT_TRUE(turn->journey().is_prepared());
}

}  // namespace
}  // namespace keyrail::test
