#include "curve/analysis/report.hpp"

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/gallery.hpp"

namespace keyrail::test {
namespace {

std::string flaws_of(const TrackSpec& spec, const Pacing& pacing = {}) {
  std::string codes;
  for (const Flaw& flaw : report_on(*compile_track(spec, pacing)).flaws)
    codes += std::string(flaw.code) + '@' + roughly(flaw.time) + ' ';
  return codes;
}

std::pair<int, int> orders(const TrackSpec& spec, const Pacing& pacing = {}) {
  const std::vector<Continuity> joints = report_on(*compile_track(spec, pacing)).joints;
  for (const Continuity& joint : joints)
    EXPECT_EQ(std::pair(joint.parametric, joint.geometric),
              std::pair(joints[0].parametric, joints[0].geometric))
        << joint.time;
  return {joints.at(0).parametric, joints.at(0).geometric};
}

TEST(Report, BoundsAndPeaksAreNeverBeatenByDenseSampling) {
  for_paced_gallery([](const Track& track) {
    const Report report = report_on(track);
    for (const double time : even_times(track.span(), 151)) {
      const Vector value = track.at(time);
      for (std::size_t c = 0; c < value.size(); ++c) {
        ASSERT_TRUE(value[c] >= report.bounds.min[c] - 1e-10 && value[c] <= report.bounds.max[c] + 1e-10)
            << time;
      }
      for (std::size_t order = 1; order <= 2; ++order) {
        ASSERT_LE(norm(track.at(time, order)), report.peaks[order - 1].peak.value * (1 + 1e-6) + 1e-6)
            << time << " order " << order;
      }
    }
  });
}

TEST(Report, PeaksOfASmoothstep) {
  const Report report = report_on(*compile_track(spec_of({{1, {0}}, {3, {4}}}, Interpolation::ease)));
  EXPECT_NEAR(report.peaks[0].peak.value, 3, 1e-12);
  EXPECT_NEAR(report.peaks[0].peak.time, 2, 1e-6);
  EXPECT_NEAR(report.peaks[1].peak.value, 6, 1e-12);
  EXPECT_EQ(report.peaks[1].peak.time, 1);
  EXPECT_NEAR(report.peaks[2].peak.value, 6, 1e-12);
}

TEST(Report, ContinuityOfEachSchemeAtAnyScaleAndEpoch) {
  for (const auto& [scale, epoch] : {std::pair{1.0, 0.0}, {1e-6, 0.0}, {1e6, 0.0}, {1.0, 1.7e9}}) {
    SCOPED_TRACE(scale + epoch);
    TrackSpec spec = Random(15).spec(7, 3);
    for (double& x : spec.values) x *= scale;
    for (double& time : spec.times) time += epoch;
    const auto under = [&](Interpolation scheme, const Pacing& pacing = {}) {
      spec.settings.interpolation = scheme;
      return orders(spec, pacing);
    };
    EXPECT_EQ(under(Interpolation::natural), std::pair(2, 2));
    EXPECT_EQ(under(Interpolation::catmull_rom), std::pair(1, 1));
    EXPECT_EQ(under(Interpolation::centripetal), std::pair(0, 1));
    EXPECT_EQ(under(Interpolation::centripetal, {Pacing::Kind::smooth}), std::pair(1, 1));
    EXPECT_EQ(under(Interpolation::centripetal, {Pacing::Kind::constant}), std::pair(1, 1));
    EXPECT_EQ(under(Interpolation::natural, {Pacing::Kind::constant}), std::pair(2, 2));
    EXPECT_EQ(under(Interpolation::linear), std::pair(0, 0));
    EXPECT_EQ(under(Interpolation::ease), std::pair(1, 0));
    EXPECT_EQ(under(Interpolation::step), std::pair(-1, -1));
  }
}

TEST(Report, NamesEachFlawAtItsTimeAndItsCureWorks) {
  TrackSpec uneven = spec_of({{0, {0, 0}}, {1, {1, 0}}, {2, {9, 3}}}, Interpolation::centripetal);
  EXPECT_EQ(flaws_of(uneven), "speed_jump@1 ");
  EXPECT_EQ(flaws_of(uneven, {Pacing::Kind::smooth}), "");

  TrackSpec hold = spec_of({{0, {0}}, {1, {1}}, {3, {1}}, {4, {0}}});
  EXPECT_EQ(flaws_of(hold), "overshoot@2 ");
  hold.settings.interpolation = Interpolation::monotone;
  EXPECT_EQ(flaws_of(hold), "");

  TrackSpec kinked = spec_of({{0, {0, 0}}, {1, {1, 0}}});
  const auto with_tangents = [&](double x, double y) {
    kinked.out.set(0, std::vector<double>{x, y});
    kinked.in.set(1, std::vector<double>{x, -y});
    return flaws_of(kinked);
  };
  EXPECT_EQ(with_tangents(3, 3), "cusp@0.5 ");
  EXPECT_TRUE(with_tangents(6, 6).starts_with("loop@0.")) << with_tangents(6, 6);
  EXPECT_EQ(with_tangents(1, 3), "");
}

TEST(Report, ListsOnlyTheWorstOfManyFlaws) {
  const Report report = report_on(*compile_track(Random(16).spec(100, 2, Interpolation::linear)));
  EXPECT_EQ(report.flaws.size(), 20U);
  EXPECT_EQ(report.joints.size(), 98U);
}

class Impatient final : public WorkWatch {
  void look() const override { throw std::domain_error("Enough."); }
};

TEST(Report, AWatchCanStopItAndTheTrackStaysSound) {
  const TrackSpec spec = Random(7).spec(600, 3);
  const TrackPtr track = compile_track(spec);
  {
    const Impatient watch;
    EXPECT_THROW(report_on(*track), std::domain_error);
    const WorkWatch newer;
    EXPECT_EQ(report_on(*track).length, compile_track(spec)->journey().length());
  }
  EXPECT_EQ(report_on(*track).joints.size(), 598);
}

}  // namespace
}  // namespace keyrail::test
