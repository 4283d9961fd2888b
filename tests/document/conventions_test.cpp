// Input as other tools write it, and what is said about their names.

#include "document/load.hpp"
#include "document/reading.hpp"

namespace keyrail::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Conventions, ObjectsBecomeArraysEverywhereButInMeta) {
  EXPECT_EQ(document_json(camera(R"({"meta":{"at":{"x":1,"y":2}},"up":{"z":1,"y":0,"x":0},
      "target":{"meta":{"x":1,"y":2},"keys":[{"time":0,"value":{"x":1,"y":2,"z":3}}]},
      "keys":[{"time":0,"position":{"x":4,"y":5,"z":6},"shift":{"x":0.5,"y":0}}]})")
                              .document),
            R"({"meta":{"at":{"x":1,"y":2}},"up":[0,0,1],)"
            R"("target":{"meta":{"x":1,"y":2},"keys":[{"time":0,"value":[1,2,3]}]},)"
            R"("keys":[{"time":0,"position":[4,5,6],"shift":[0.5,0]}]})");
  EXPECT_EQ(track(R"({"curve":{"type":"bezier","points":[{"x":0,"y":0},{"x":2,"y":4}]}})")
                .model.track()
                ->at(0.5)[1],
            2);
}

TEST(Conventions, BadObjectsAndMatricesAreNamed) {
  expect_refusals(
      camera,
      {{R"({"keys":[{"position":{"x":1,"z":2}}]})", "422 wrong_type /keys/0/position", "named x, y"},
       {R"({"keys":[{"position":{"x":1,"y":"2","z":3}}]})", "422 wrong_type /keys/0/position", "a number"},
       {R"({"keys":[{"matrix":[[1,0,0],[0,1,0],[0,0,1]]}]})", "422 shape_mismatch /keys/0/matrix",
        "rows of 4"},
       {R"({"keys":[{"matrix":[1,0,0,0,0,1,0,0,0,0,1,0]}]})", "422 shape_mismatch /keys/0/matrix",
        "16 numbers"},
       {R"({"keys":[{"matrix":[1,0,0,5,0,1,0,6,0,0,1,7,0,0,0,1]}]})", "422 out_of_range /keys/0/matrix",
        "transposed"},
       {R"({"keys":[{"matrix":[[-1,0,0,0],[0,1,0,0],[0,0,1,0]]}]})", "422 out_of_range /keys/0/matrix",
        "mirror"},
       {R"({"keys":[{"matrix":[[0,0,0,0],[0,1,0,0],[0,0,1,0]]}]})", "422 out_of_range /keys/0/matrix",
        "zero"},
       {R"({"keys":[{"matrix":[[1,0,0,0],[0,1,0,0],[0,0,1,0]],"position":[0,0,0]}]})",
        "422 conflicting_fields /keys/0/matrix", "Remove"}});
  EXPECT_EQ(warned_at(camera(R"({"keys":[{"matrix":[[1,0.2,0,0],[0,1,0,0],[0,0,1,0]]}]})")),
            "/keys/0/matrix");
}

TEST(Conventions, UnwrapTakesTheShortWay) {
  const std::string keys =
      R"("interpolation":"linear","keys":[{"euler":[0,0,170]},{"euler":[0,0,-170]},{"euler":[0,0,10]}]})";
  const Checked turn = track(R"({"kind":"rotation","unwrap":true,)" + keys);
  EXPECT_NEAR(turn.model.rotation()->euler(0.5).z, 180, 1e-12);
  EXPECT_NEAR(turn.model.rotation()->euler(2).z, 10, 1e-12);
  EXPECT_THAT(document_json(turn.document), HasSubstr("-170"));
  const Checked roll =
      camera(R"({"position":[0,0,0],"unwrap":true,"roll":{"keys":[{"value":358},{"value":2}]}})");
  EXPECT_NEAR(roll.model.camera()->spec().roll->at(0.5)[0], 360, 1e-12);
  EXPECT_EQ(warned_at(track(R"({"unwrap":true,"keys":[{"value":0},{"value":359}]})")), "/unwrap");
}

TEST(Conventions, FixedAxesAreWarnedOfInThreeAndGodot) {
  const auto warnings = [](const std::string& members) {
    const Checked checked = camera(R"({"position":[0,0,0],)" + members + "}");
    return checked.warnings.empty() ? "" : checked.warnings.front().detail;
  };
  EXPECT_THAT(warnings(R"("space":"three","euler":[1,2,3])"), HasSubstr("intrinsic-xyz"));
  EXPECT_THAT(warnings(R"("space":"Godot","keys":[{"euler":[1,2,3]}])"), HasSubstr("intrinsic-yxz"));
  EXPECT_EQ(warnings(R"("space":"three","rotation":[0,0,0,1])"), "");
  EXPECT_EQ(warnings(R"("space":"maya","euler":[1,2,3])"), "");
}

TEST(Conventions, OnlyOneChannelSaysHowMuchIsSeen) {
  expect_refusals(camera, {{R"({"position":[0,0,0],"fov":9,"horizontal_fov":9})",
                            "422 conflicting_fields /horizontal_fov", "only one"},
                           {R"({"position":[0,0,0],"focal_length":9,"ortho_height":9})",
                            "422 conflicting_fields /ortho_height", "only one"},
                           {R"({"position":[0,0,0],"f_stop":0})", "422 out_of_range /f_stop", "positive"},
                           {R"({"position":[0,0,0],"up":[0,1,0],"up_from":[0,0,0]})",
                            "422 conflicting_fields /up_from", "Remove"}});
  EXPECT_EQ(
      warned_at(camera(R"({"position":[0,0,0],"focal_length":35,"sensor_width":36,"sensor_height":24})")),
      "/sensor_width");
}

TEST(Hints, NameOurFieldAndTheDifference) {
  expect_refusals(camera, {{R"({"hfov":90})", "422 unknown_field /hfov", "'horizontal_fov'"},
                           {R"({"yfov":1})", "422 unknown_field /yfov", "not radians"},
                           {R"({"orthographicSize":1})", "422 unknown_field /orthographicSize", "twice"},
                           {R"({"keys":[{"quaternion":[0,0,0,1]}]})", "422 unknown_field /keys/0/quaternion",
                            "'rotation'"}});
  expect_refusals(
      [](const std::string& json) { track(json); },
      {{R"({"keys":[{"quaternion":[0,0,0,1]}]})", "422 unknown_field /keys/0/quaternion", "'value'"},
       {R"({"keys":[{"inSlope":0}]})", "422 unknown_field /keys/0/inSlope", "'in'"},
       {R"({"interpolation":"CONSTANT"})", "422 unknown_choice /interpolation", "'step'"},
       {R"({"after":"constant"})", "422 unknown_choice /after", "'hold'"}});
  EXPECT_THAT(refusal([] { track(R"({"hfov":90})"); }), Not(HasSubstr("Did you mean")));
}

TEST(Load, GivesWhatTheServerCompiles) {
  const std::string json = R"({"id":"a","revision":3,"pacing":"smooth","target":[0,0,0],
      "keys":[{"position":[1,0,5]},{"position":[3,1,2]},{"position":[9,0,0],"fov":20}]})";
  const CameraPtr loaded = load_camera(json);
  loaded->prepare();
  EXPECT_EQ(loaded->pose(0.7, Space::unity).matrix(),
            camera(json).model.camera()->pose(0.7, Space::unity).matrix());
  const std::string turn = R"({"kind":"rotation","keys":[{"euler":[0,0,0]},{"euler":[0,0,90]}]})";
  EXPECT_NEAR(load_rotation(turn)->euler(0.5).z, 45, 1e-12);
  EXPECT_THAT(refusal([&] { load_track(turn); }), HasSubstr("load_rotation"));
}

TEST(Rules, ApplyToWritesAndNotToWhatIsStored) {
  const std::string json = R"({"name":")" + std::string(2000, 'n') +
                           R"(","retired":1,"position":{"keys":[{"time":0,"value":[1,2,3]}]},"fov":190})";
  EXPECT_THAT(refusal([&] { camera(json); }), HasSubstr("--max-name-bytes"));
  const Checked opened = open_stored({Collection::cameras, read_json({json}).header});
  EXPECT_EQ(document_json(opened.document), json);
  EXPECT_EQ(opened.model.camera()->position().at(0)[2], 3);
}

}  // namespace
}  // namespace keyrail::test
