// The key routes' view of a camera, whichever way its channels are kept.

#include "document/change/camera_keys.hpp"

#include <random>

#include "document/change/key_edit.hpp"
#include "document/reading.hpp"

namespace keyrail::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const CameraChannel& kFov = channel_named("fov");

const std::string kTracks =
    R"({"position":{"interpolation":"linear","keys":[{"time":0,"value":[0,0,0]},)"
    R"({"time":1,"value":[1,0,0]},{"time":2,"value":[2,2,0]}]},)"
    R"("fov":{"keys":[{"time":0,"value":30},{"time":2,"value":60}]},"target":[0,0,-9]})";

std::string json_of(const KeyList& keys) {
  std::string text;
  JsonWriter json(text);
  json.begin_array();
  keys.for_each([&](const Key& key) { key.write(json); });
  json.end_array();
  return text;
}

Checked edited(const Checked& before, const std::string& keys, const CameraChannel* only = nullptr) {
  return add_keys(before.document, keys, {}, &before.model, only);
}

/// Every channel but `except` has the same value at many times, inside the span and outside.
void expect_same_channels(const Camera& a, const Camera& b, const CameraChannel* except = nullptr) {
  for (const CameraChannel& channel : kCameraChannels) {
    if (&channel == except) continue;
    for (int i = -20; i < 160; ++i) {
      const double time = i / 16.0;
      if (channel.track == nullptr && a.spec().rotation) {
        ASSERT_LT(angle_between(a.spec().rotation->at(time), b.spec().rotation->at(time)), 1e-12) << time;
      } else if (channel.track != nullptr && a.spec().*channel.track) {
        ASSERT_LT(norm((a.spec().*channel.track)->at(time) - (b.spec().*channel.track)->at(time)), 1e-11)
            << channel.name << " at " << time;
      }
    }
  }
}

TEST(CameraKeys, TracksAreKeptAsPagesAndComeBackAsSent) {
  const Checked checked = camera(kTracks);
  EXPECT_EQ(checked.document.channel_keys.at("position").size(), 3);
  EXPECT_THAT(checked.document.header.json(), Not(HasSubstr("keys")));
  EXPECT_EQ(document_json(checked.document), kTracks);
}

TEST(CameraKeys, LongTracksComeBackWhole) {
  std::string keys;
  for (int i = 0; i < 9000; ++i) keys += R"(,{"time":)" + std::to_string(i) + R"(,"value":[1,2,3]})";
  const std::string track = R"({"keys":[)" + keys.substr(1) + "]}";
  const std::string json =
      R"({"position":)" + track + R"(,"target":)" + track + R"(,"keys":[{"time":0,"fov":9}]})";
  EXPECT_TRUE(document_json(camera(json).document) == json);
}

TEST(CameraKeys, AreListedAsIfShared) {
  const Checked checked = camera(kTracks);
  EXPECT_EQ(json_of(listed_keys(checked.document)),
            R"([{"time":0,"position":[0,0,0],"fov":30},{"time":1,"position":[1,0,0]},)"
            R"({"time":2,"position":[2,2,0],"fov":60}])");
  EXPECT_EQ(json_of(listed_keys(checked.document, &kFov)), R"([{"time":0,"fov":30},{"time":2,"fov":60}])");
}

TEST(CameraKeys, AreEditedAsIfShared) {
  Checked checked =
      edited(camera(kTracks), R"([{"time":0,"interpolation":"step"},{"time":1,"fov":40,"roll":5}])");
  EXPECT_EQ(checked.model.camera()->position().at(0.9)[0], 0);
  EXPECT_EQ(checked.model.camera()->fov(0.9), 30);
  EXPECT_EQ(checked.model.camera()->fov(1), 40);
  EXPECT_EQ(json_of(checked.document.keys), R"([{"time":1,"roll":5}])");

  checked = edited(checked, R"([{"time":1,"fov":null}])");
  EXPECT_EQ(checked.document.channel_keys.at("fov").size(), 2);
  checked = *remove_keys(checked.document, 0, 0, &checked.model);
  checked = *remove_keys(checked.document, 2, 2, &checked.model);
  EXPECT_EQ(json_of(listed_keys(checked.document)), R"([{"time":1,"position":[1,0,0],"roll":5}])");
  EXPECT_EQ(checked.document.header.find("fov"), nullptr);
  EXPECT_FALSE(remove_keys(checked.document, 5, 6));
}

TEST(CameraKeys, FaultsPointIntoTheEdit) {
  const Checked checked = camera(kTracks);
  expect_refusals(
      [&](const std::string& keys) { edited(checked, keys); },
      {{R"([{"time":5,"roll":1},{"time":1,"fov":200}])", "422 out_of_range /1/fov", "less than 180"},
       {R"([{"time":1,"position":[1,2]}])", "422 shape_mismatch /0/position", "shape"},
       {R"([{"time":7,"ease":"in-quad"}])", "422 missing_field /0/position", "sets no channel"}});
  expect_refusals([&](const std::string& keys) { edited(checked, keys, &kFov); },
                  {{R"([{"time":1,"fov":40,"roll":1}])", "422 conflicting_fields /0/roll", "'channel'"},
                   {R"([{"time":7,"ease":"in-quad"}])", "422 missing_field /0/fov", "needs a value"}});
  EXPECT_THAT(refusal([&] { remove_keys(checked.document, 0, 2); }), HasSubstr("needs a position"));
}

TEST(CameraKeys, AConstantGivesWayToKeysWithAWarning) {
  const Checked checked =
      edited(camera(kTracks), R"([{"time":0,"target":[1,1,1]},{"time":2,"target":[3,3,3]}])");
  ASSERT_EQ(checked.warnings.size(), 1);
  EXPECT_THAT(checked.warnings[0].detail, HasSubstr("[0,0,-9]"));
  EXPECT_EQ(checked.model.camera()->spec().target->at(1)[0], 2);
}

TEST(CameraKeys, ARotationIsWrittenInTheNumbersOfItsTrack) {
  const Checked angles = edited(
      camera(
          R"({"position":[0,0,0],"euler":{"keys":[{"time":0,"value":[0,0,350]},{"time":2,"value":[0,0,370]}]}})"),
      R"([{"time":1,"rotation":[0,0,0,1]}])");
  EXPECT_NEAR(angles.model.camera()->spec().rotation->euler(1).z, 360, 1e-9);

  const Checked signs = edited(camera(R"({"position":[0,0,0],"rotation":{"interpolation":"hermite","keys":[
      {"time":0,"value":[0,0,0,1]},{"time":2,"value":[0,0,0,1]}]}})"),
                               R"([{"time":1,"rotation":[0,0,0,-1]}])");
  EXPECT_EQ(signs.model.camera()->spec().rotation->at(0.5).w, 1);
}

TEST(CameraKeys, AMatrixAndAPoseReplaceEachOther) {
  Checked checked = camera(R"({"keys":[{"time":0,"matrix":[[0,0,1,1],[0,1,0,2],[-1,0,0,3]]}]})");
  checked = edited(checked, R"([{"time":0,"position":[7,8,9]}])");
  EXPECT_EQ(checked.model.camera()->position().at(0)[0], 7);
  EXPECT_NEAR(checked.model.camera()->pose(0, Space::gltf).forward().x, -1, 1e-12);
  checked = edited(checked, R"([{"time":0,"matrix":[[1,0,0,4],[0,1,0,5],[0,0,1,6]]}])");
  EXPECT_EQ(checked.model.camera()->position().at(0)[0], 4);
}

TEST(CameraKeys, EditingOneChannelOfAClosedCameraKeepsItsLap) {
  const Checked open_ended = camera(R"({"closed":true,"keys":[{"time":0,"position":[0,0,0],"fov":30},
      {"time":1,"position":[1,0,0]},{"time":2,"position":[1,1,0],"fov":40}]})");
  expect_same_channels(*open_ended.model.camera(),
                       *edited(open_ended, R"([{"time":0.5,"fov":33}])", &kFov).model.camera(), &kFov);

  const Checked seamed = camera(R"({"closed":true,"keys":[{"time":0,"position":[0,0,0],"fov":30},
      {"time":1,"position":[1,0,0],"fov":35},{"time":2,"position":[0,0,0],"fov":30}]})");
  EXPECT_THAT(refusal([&] { edited(seamed, R"([{"time":2,"fov":33}])", &kFov); }),
              HasSubstr("share one lap"));
}

std::string random_scheme(std::mt19937& random) {
  const std::string_view name = kInterpolations.entries[random() % kInterpolations.entries.size()].name;
  return R"("interpolation":")" + std::string(name) + '"';
}

/// The fields of a key, each after a comma. Empty if it happens to give no channel.
std::string random_fields(std::mt19937& random) {
  const auto one_in = [&](std::size_t count) { return random() % count == 0; };
  const auto number = [&] { return std::to_string(1 + random() % 80); };
  const auto point = [&] { return "[" + number() + "," + number() + "," + number() + "]"; };
  std::string fields;
  if (one_in(2)) fields += R"(,"position":)" + point() + (one_in(3) ? R"(,"out":)" + point() : "");
  if (one_in(2)) fields += R"(,"fov":)" + number();
  if (one_in(2)) fields += R"(,"euler":)" + point();
  if (fields.empty()) return fields;
  if (one_in(3)) fields += "," + random_scheme(random);
  if (one_in(5)) fields += R"(,"ease":"in-quad")";
  if (one_in(5)) fields += R"(,"tension":0.5)";
  return fields;
}

/// Shared keys with any mix of channels, schemes, tangents and cuts.
std::string random_camera(std::mt19937& random) {
  std::string keys = R"({"time":0,"position":[0,0,0]})";
  for (int time = 1; time < 8; ++time) {
    for (const bool cut : {false, true}) {
      if (cut && random() % 4 != 0) continue;
      const std::string fields = random_fields(random);
      if (fields.empty()) continue;
      keys += R"(,{"time":)" + std::to_string(time) + fields + (cut ? R"(,"cut":true})" : "}");
    }
  }
  return "{" + random_scheme(random) + (random() % 3 == 0 ? R"(,"closed":true)" : "") +
         (random() % 3 == 0 ? R"(,"shortest":true)" : "") + R"(,"bias":0.25,"keys":[)" + keys + "]}";
}

TEST(CameraKeys, DetachingAChannelAndPostingTheListBackChangeNoMotion) {
  std::mt19937 random(14);
  for (int round = 0; round < 40; ++round) {
    const std::string json = random_camera(random);
    SCOPED_TRACE(json);
    const Checked shared = camera(json);
    Document document = shared.document;
    for (const std::string_view name : {"fov", "rotation", "position"}) {
      detach_channel(document, *find_channel(name));
      drop_empty_channels(document);
      const Checked detached = camera(document_json(document));
      expect_same_channels(*shared.model.camera(), *detached.model.camera());
      const Checked posted = edited(detached, json_of(listed_keys(detached.document)));
      expect_same_channels(*shared.model.camera(), *posted.model.camera());
    }
  }
}

TEST(CameraKeys, EditsCannotGrowADocumentWithoutBound) {
  std::string keys;
  for (int i = 0; i < 30'000; ++i) keys += R"(,{"time":)" + std::to_string(i) + R"(,"position":[1,2,3]})";
  EXPECT_THAT(
      refusal([&] { add_keys(camera(kTracks).document, "[" + keys.substr(1) + "]", {.edited_mb = 1}); }),
      HasSubstr("--max-edited-mb"));
}

}  // namespace
}  // namespace keyrail::test
