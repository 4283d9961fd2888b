#include "document/reading.hpp"

namespace keyrail::test {
namespace {

TEST(CameraDocument, RefusalsNameTheCauseAndThePlaceAsSent) {
  expect_refusals(
      [](const std::string& json) { camera(json); },
      {
          {"{}", "422 missing_field /position", "position"},
          {R"({"keys": [{"value": 1}]})", "422 unknown_field /keys/0/value", "camera"},
          {R"({"keys": [{"time": 0}]})", "422 missing_field /keys/0/position", "no channel"},
          {R"({"position": [0, 0]})", "422 wrong_type /position", "3 numbers"},
          {R"({"keys": [{"fov": 9}, {"position": [0, 0]}]})", "422 shape_mismatch /keys/1/position", "three"},
          {R"({"keys": [{"position": [0, 0, 0]}, {"fov": 200}]})", "422 out_of_range /keys/1/fov", "180"},
          {R"({"keys": [{"position": [0, 0, 0], "rotation": [0, 0, 0, 0]}]})",
           "422 zero_quaternion /keys/0/rotation", "zeros"},
          {R"({"fov": 40, "keys": [{"position": [0, 0, 0], "fov": 30}]})",
           "422 conflicting_fields /keys/0/fov", "both"},
          {R"({"position": [0, 0, 0], "fov": 40, "focal_length": 35})",
           "422 conflicting_fields /focal_length", "only one"},
          {R"({"position": [0, 0, 0], "near": 5, "far": 2})", "422 out_of_range /far", "near"},
          {R"({"position": [0, 0, 0], "space": "unty"})", "422 unknown_choice /space", "'unity'"},
          {R"({"position": {"keys": [{"value": [0, 0, 0], "tensoin": 1}]}})",
           "422 unknown_field /position/keys/0/tensoin", "'tension'"},
          {R"({"position": {"keys": [{"value": 1}]}})", "422 shape_mismatch /position", "three"},
          {R"({"position": [0, 0, 0], "fov": {"keys": [{"time": 1, "value": 0}, {"time": 0, "value": 9}]}})",
           "422 out_of_range /fov/keys/0/value", "180"},
      });
}

TEST(CameraDocument, SpansAllItsChannelsButNotItsConstants) {
  const Span span =
      camera(
          R"({"target": [0, 0, 0], "keys": [{"time": 2, "position": [1, 0, 0]}, {"time": 3, "position": [2, 0, 0]}, {"time": 7, "fov": 30}]})")
          .model.span();
  EXPECT_EQ(span.start, 2);
  EXPECT_EQ(span.end, 7);
}

TEST(CameraDocument, AClosedOnesChannelsShareAPeriod) {
  const CameraPtr lap =
      camera(
          R"({"closed": true, "keys": [{"position": [1, 0, 0]}, {"position": [0, 0, 1], "fov": 30}, {"position": [-1, 0, 0], "fov": 60},
                                                             {"position": [0, 0, -1]}]})")
          .model.camera();
  EXPECT_EQ(lap->span().end, 4);
  for (const double time : {0.0, 1.5, 3.25}) EXPECT_NEAR(lap->fov(time), lap->fov(time + 4), 1e-12);
  EXPECT_EQ(lap->fov(5), 30);

  const std::string seam =
      R"({"closed": true, "keys": [{"position": [1, 0, 0], "roll": 0}, {"position": [0, 0, 1]}, {"position": [1, 0, 0], "roll": 360}]})";
  EXPECT_EQ(camera(seam).model.span().end, 2);

  const std::string late_position =
      R"({"closed": true, "keys": [{"fov": 30}, {"position": [0, 0, 1], "fov": 60},
                                      {"position": [-1, 0, 0]}]})";
  EXPECT_EQ(camera(late_position).model.span().end, 3);
}

TEST(CameraDocument, ACutJumpsTheChannelsThatItsKeyGives) {
  const CameraPtr shots =
      camera(R"({"keys": [{"time": 0, "position": [0, 0, 0], "fov": 60}, {"time": 2, "position": [1, 0, 0]},
                                             {"time": 2, "cut": true, "position": [9, 0, 0], "fov": 20}, {"time": 3, "position": [9, 1, 0]}]})")
          .model.camera();
  EXPECT_EQ(shots->fov(1.99), 60);
  EXPECT_EQ(shots->fov(2), 20);
  EXPECT_EQ(shots->position().at(2)[0], 9);
}

TEST(CameraDocument, EveryInterpolationWorksWithRotationKeysOfEitherSign) {
  for (const auto& [name, scheme] : kInterpolations.entries) {
    const CameraPtr turning =
        camera(
            R"({"position": [0, 0, 0], "interpolation": ")" + std::string(name) +
            R"(", "keys": [{"rotation": [0, 0, 0, 1]}, {"rotation": [0, -0.1, 0, -1]}, {"rotation": [0, 0.2, 0, 1]}]})")
            .model.camera();
    for (const double time : {0.25, 0.5, 1.5})
      EXPECT_LT(angle_between(turning->pose(time, Space::gltf).rotation, identity_rotation()), 0.4) << name;
  }
}

TEST(CameraDocument, AChannelTrackIsRespeltAndTakesTheCamerasFrameRateAndLooping) {
  const Checked checked = camera(
      R"({"fps": 10, "after": "loop", "position": {"interpolation": "LINEAR", "keys": [{"frame": 20, "value": [2, 0, 0]}, {"frame": 0, "value": [0, 0, 0]}]}})");
  EXPECT_EQ(checked.model.camera()->position().at(2.5)[0], 0.5);
  EXPECT_THAT(document_json(checked.document),
              testing::HasSubstr(R"({"interpolation":"linear","keys":[{"frame":0,)"));
}

TEST(CameraDocument, WarnsOfWhatHasNoEffect) {
  EXPECT_EQ(
      warned_at(camera(
          R"({"tension": 0.5, "keys": [{"position": [0, 0, 0], "fov": 30}, {"position": [1, 0, 0], "fov": 40}]})")),
      "");
  EXPECT_EQ(warned_at(camera(
                R"({"position": [0, 0, 0], "euler": [0, 0, 0], "horizon": "level", "retime": false})")),
            "/horizon /retime");
}

}  // namespace
}  // namespace keyrail::test
