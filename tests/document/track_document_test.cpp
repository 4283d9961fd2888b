#include "document/reading.hpp"

namespace keyrail::test {
namespace {

TEST(TrackDocument, RefusalsNameTheCauseAndThePlaceAsSent) {
  expect_refusals(
      [](const std::string& json) { track(json); },
      {
          {"", "400 empty_body -", "JSON"},
          {"{\"keys\": [\n{\"time\": 0,, }]}", "400 bad_json -", "line 2"},
          {R"({"keys": [{"tim": 0}], )", "400 bad_json -", "end of input"},
          {R"({"keys": [{"value": NaN}]})", "400 bad_json -", "column"},
          {"{\"name\": \"T\xFCr\"}", "400 bad_encoding -", "UTF-8"},
          {R"({"meta": )" + std::string(100, '['), "400 too_deep -", "64"},
          {"3", "422 wrong_type ", "object"},
          {R"([{"value": 1}])", "422 wrong_type ", "keys"},
          {"{}", "422 no_keys /keys", "at least one"},
          {R"({"keys": {}})", "422 wrong_type /keys", "array"},
          {R"({"keys": [1]})", "422 wrong_type /keys/0", "object"},
          {R"({"kyes": []})", "422 unknown_field /kyes", "'keys'"},
          {R"({"a/b~": 1})", "422 unknown_field /a~1b~0", ""},
          {R"({"name": "a", "name": "b"})", "422 duplicate_field /name", "twice"},
          {R"({"name": 3})", "422 wrong_type /name", "string"},
          {R"({"id": "a b", "keys": [{"value": 1}]})", "422 bad_id /id", "letter"},
          {R"({"keys": [{"value": [1, "2"]}]})", "422 wrong_type /keys/0/value/1", "number"},
          {R"({"keys": [{"value": []}]})", "422 wrong_type /keys/0/value", "empty"},
          {R"({"keys": [{"value": 1e999}]})", "422 overflow /keys/0/value", "large"},
          {R"({"keys": [{"value": 1}, {"value": [1]}]})", "422 shape_mismatch /keys/1/value", "a number"},
          {R"({"keys": [{"value": [1, 2], "out": 1}]})", "422 shape_mismatch /keys/0/out", "2"},
          {R"({"keys": [{"time": 0, "value": 1}, {"value": 2}]})", "422 missing_field /keys/1/time",
           "every key"},
          {R"({"keys": [{"time": 9, "value": 1, "bias": 2}, {"time": 0, "value": 2}]})",
           "422 out_of_range /keys/0/bias", "-1 and 1"},
          {R"({"keys": [{"frame": 6, "value": 1}, {"frame": 0, "value": 1}, {"frame": 6, "value": 2}], "fps": 24})",
           "422 duplicate_time /keys/2/frame", "cut"},
          {R"({"fps": 0, "keys": [{"value": 1}]})", "422 out_of_range /fps", "positive"},
          {R"({"pacing": "constnat", "keys": [{"value": 1}]})", "422 bad_ease /pacing", "'constant'"},
          {R"({"keys": [{"euler": [0, 0, 0]}]})", "422 conflicting_fields /keys/0/euler", "rotation"},
          {R"({"kind": "rotation", "keys": [{"value": [0, 0, 0]}]})", "422 shape_mismatch /keys/0/value",
           "euler"},
          {R"({"keys": [{"value": -1e308}, {"value": 1e308}]})", "422 overflow /keys/1/value", "Scale"},
          {R"({"curve": {"type": "bezeir"}})", "422 unknown_choice /curve/type", "'bezier'"},
          {R"({"curve": {"type": "bezier", "points": [[0, 0], [1]]}})", "422 shape_mismatch /curve/points/1",
           "2"},
          {R"({"curve": {"type": "bezier", "points": [[0, 0], [1, null]]}})",
           "422 wrong_type /curve/points/1/1", "null"},
          {R"({"curve": {"type": "nurbs", "degree": 1, "points": [0, 1], "weights": [1, 0]}})",
           "422 out_of_range /curve/weights/1", "more than 0"},
          {R"({"curve": {"type": "chaikin", "points": [0, 1, 0], "levels": 30}})",
           "422 too_many_keys /curve/levels", "limit"},
          {R"({"curve": {"type": "bezier", "points": [0, 1]}, "keys": [{"value": 1}]})",
           "422 conflicting_fields /curve", "not both"},
      });
}

TEST(TrackDocument, LimitsAreEnforced) {
  expect_refusals(
      [](const std::string& json) { track(json, {.keys = 2, .components = 2}); },
      {{R"({"keys": [{"value": 1}, {"value": 1}, {"value": 1}]})", "422 too_many_keys /keys", "--max-keys"},
       {R"({"keys": [{"value": [1, 2, 3]}]})", "422 too_many_components /keys/0/value", "--max-components"}});
}

TEST(TrackDocument, ComesBackAsWrittenButSortedAndRespelt) {
  const Checked checked = track(
      R"({"name": "a \"b\"\u0001 é", "Meta": null, "meta": {"z": 1.50, "a": [123456789012345678901234567890, null, {}]},
      "interpolation": "TCB", "revision": 7, "fps": "30000/1001",
      "keys": [{"frame": 3, "value": -0, "interpolation": "Catmull_Rom"}, {"value": 5e-324, "time": -1e21, "ease": "easeInQuad", "bias": null}]})");
  const std::string json = document_json(checked.document);
  EXPECT_EQ(
      json,
      R"({"name":"a \"b\"\u0001 é","meta":{"z":1.50,"a":[123456789012345678901234567890,null,{}]},)"
      R"("interpolation":"kochanek-bartels","fps":"30000/1001",)"
      R"("keys":[{"time":-1e21,"value":5e-324,"ease":"in-quad"},{"frame":3,"value":-0.0,"interpolation":"catmull-rom"}]})");
  EXPECT_EQ(document_json(track(json).document), json);
}

TEST(TrackDocument, ManyKeysSurviveTheirPages) {
  std::string json = R"({"keys":[)";
  for (int i = 0; i < 9000; ++i)
    json += (i > 0 ? "," : "") + (R"({"time":)" + std::to_string(i)) + R"(,"value":[1,)" +
            std::to_string(i % 7) + "]}";
  json += "]}";
  EXPECT_EQ(document_json(track(json).document), json);
}

TEST(TrackDocument, ReadsEveryEncodingAlike) {
  const std::string clean = "{\"name\":\"T\xC3\xBCr \xF0\x9F\x8E\xA5\",\"keys\":[{\"time\":0,\"value\":3}]}";
  const std::u16string wide = u"{\"name\":\"T\u00FCr \U0001F3A5\",\r\n\"keys\":[{\"time\":0,\"value\":3}]}";
  std::string little;
  std::string big;
  for (const char16_t unit : wide) {
    little += {static_cast<char>(unit), static_cast<char>(unit >> 8U)};
    big += {static_cast<char>(unit >> 8U), static_cast<char>(unit)};
  }
  for (const std::string& bytes :
       {"\xEF\xBB\xBF" + clean, little, big, "\xFF\xFE" + little, "\xFE\xFF" + big}) {
    EXPECT_EQ(document_json(track(bytes).document), clean);
  }
  EXPECT_THAT(refusal([&] { track(little + "x"); }), testing::StartsWith("400 bad_encoding"));
}

TEST(TrackDocument, AnEaseAloneMeansTheEaseInterpolation) {
  EXPECT_EQ(track(R"({"ease": "in-quad", "keys": [{"value": 0}, {"value": 4}]})").model.track()->at(0.5)[0],
            1);
  EXPECT_EQ(track(R"({"interpolation": "step", "keys": [{"value": 0, "ease": "in-quad"}, {"value": 4}]})")
                .model.track()
                ->at(0.5)[0],
            1);
}

TEST(TrackDocument, WarnsOfWhatHasNoEffect) {
  EXPECT_EQ(warned_at(track(R"({"tension": 0.5, "keys": [{"value": 0, "out": 1}, {"value": 1}]})")), "");
  EXPECT_EQ(warned_at(track(R"({"interpolation": "linear", "ease": "in-quad", "period": 9, "shortest": true,
                               "keys": [{"time": 5, "value": 0, "cut": true}, {"time": 0, "value": 1, "tension": 1}]})")),
            "/shortest /keys/0/cut /keys/1/tension /ease /period");
}

TEST(TrackDocument, ShortestTurnsEulerKeysIntoQuaternions) {
  const std::string keys =
      R"("kind": "rotation", "interpolation": "linear", "keys": [{"euler": [0, 0, 0]}, {"euler": [0, 0, 270]}]})";
  EXPECT_NEAR(track("{" + keys).model.rotation()->euler(0.5).z, 135, 1e-12);
  EXPECT_NEAR(track(R"({"shortest": true, )" + keys).model.rotation()->euler(0.5).z, -45, 1e-12);
}

}  // namespace
}  // namespace keyrail::test
