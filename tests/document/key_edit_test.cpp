#include <algorithm>
#include <map>
#include <random>

#include "document/change/key_edit.hpp"
#include "document/reading.hpp"
#include "model/read.hpp"

namespace keyrail::test {
namespace {

Checked added(const Checked& before, const std::string& body) {
  return add_keys(before.document, body, {}, &before.model);
}
std::optional<Checked> removed(const Checked& before, double from, double to) {
  return remove_keys(before.document, from, to, &before.model);
}

std::string keys_of(const Checked& checked) {
  const std::string json = document_json(checked.document);
  return json.substr(json.find("\"keys\":") + 7, json.size() - json.find("\"keys\":") - 8);
}

TEST(KeyEdit, MergesFieldByFieldAndNullRemoves) {
  const Checked before = track(
      R"({"fps": 2, "keys": [{"time": 0, "value": 0}, {"frame": 2, "value": 1, "tension": 1, "bias": 0.5}]})");
  EXPECT_EQ(
      keys_of(added(before,
                    R"([{"time": 1, "tension": null, "in": 3}, {"frame": -2, "value": 7, "bias": null}])")),
      R"([{"frame":-2,"value":7},{"time":0,"value":0},{"frame":2,"value":1,"bias":0.5,"in":3}])");
}

TEST(KeyEdit, CutPicksTheLaterOfAPairOrMakesOne) {
  const Checked pair = added(track(R"({"keys": [{"value": 0}, {"value": 1}]})"),
                             R"({"keys": [{"time": 1, "value": 5, "cut": true}]})");
  EXPECT_EQ(keys_of(pair), R"([{"time":0,"value":0},{"time":1,"value":1},{"time":1,"value":5,"cut":true}])");
  EXPECT_EQ(keys_of(added(pair, R"([{"time": 1, "value": 6, "cut": true}, {"time": 1, "value": 2}])")),
            R"([{"time":0,"value":0},{"time":1,"value":2},{"time":1,"value":6,"cut":true}])");
}

TEST(KeyEdit, RefusalsPointIntoTheEdit) {
  const Checked before = track(R"({"keys": [{"value": 0}, {"value": 1}, {"value": 2}]})");
  expect_refusals(
      [&](const std::string& json) { added(before, json); },
      {
          {"[]", "422 no_keys ", "at least one"},
          {R"({"key": []})", "422 unknown_field /key", "'keys'"},
          {R"([{"value": 1}])", "422 missing_field /0/time", "where"},
          {R"([{"time": 9, "value": 1}, {"time": 0.5}])", "422 missing_field /1/value", "value"},
          {R"({"keys": [{"time": 1, "value": null}]})", "422 missing_field /keys/0/value", "value"},
          {R"([{"time": -1, "value": [1, 2]}])", "422 shape_mismatch /0/value", "array of 2"},
          {R"([{"time": 5, "value": 1}, {"time": 5, "value": 2}])", "422 duplicate_time /1/time", "cut"},
          {R"([{"time": 1, "tension": 7}])", "422 out_of_range /0/tension", "-1 and 1"},
          {R"([{"time": 1e-300, "value": 1}])", "422 overflow /0/time", "close"},
      });
  EXPECT_THAT(refusal([&] { removed(before, -9, 9); }), testing::StartsWith("422 no_keys"));
  EXPECT_FALSE(removed(before, 0.1, 0.9));
}

TEST(KeyEdit, RandomEditsAgreeWithAFreshDocumentAndShareMostPages) {
  std::mt19937 random(40);
  std::map<int, int> keys;
  const auto json_of = [](const std::map<int, int>& some) {
    std::string json = "[";
    for (const auto& [time, value] : some)
      json += R"({"time":)" + std::to_string(time) + R"(,"value":)" + std::to_string(value) + "},";
    json.back() = ']';
    return json;
  };
  for (const char* settings :
       {R"("interpolation": "catmull-rom")", R"("interpolation": "monotone", "after": "loop")",
        R"("interpolation": "nearest")", R"("interpolation": "natural")", R"("ease": "in-quad")",
        R"("closed": true)", R"("pacing": "constant")"}) {
    const auto whole = [&] {
      return track(std::string("{") + settings + R"(, "keys": )" + json_of(keys) + "}");
    };
    for (int i = 0; i < 3000; ++i) keys[3 * i] = i % 11;
    Checked current = whole();
    for (int round = 0; round < 16; ++round) {
      const int time = round < 4 ? 3020 * round - 5 : static_cast<int>(random() % 9000);
      const std::vector<KeyPagePtr> before = current.document.keys.pages;
      if (round % 3 == 2) {
        keys.erase(keys.lower_bound(time), keys.upper_bound(time + 40 * round));
        current = removed(current, time, time + 40 * round).value_or(current);
      } else {
        keys[time] = keys[time + 1] = round;
        current = added(current, json_of({{time, round}, {time + 1, round}}));
      }
      const Checked fresh = whole();
      ASSERT_EQ(keys_of(current), keys_of(fresh));
      ASSERT_LE(std::ranges::count_if(
                    current.document.keys.pages,
                    [&](const KeyPagePtr& page) { return std::ranges::count(before, page) == 0; }),
                3);
      for (double t = -20; t < 9200; t += 0.7)
        ASSERT_EQ(current.model.track()->at(t)[0], fresh.model.track()->at(t)[0]) << settings << " at " << t;
      ASSERT_EQ(current.model.journey().timeline().joints().size(),
                fresh.model.journey().timeline().joints().size());
    }
  }
}

TEST(KeyEdit, CompilingAroundAnEditGivesTheWholeCurveEvenWithCutsAndEases) {
  std::mt19937 random(42);
  const auto key = [&](unsigned time) {
    const std::array<const char*, 6> extras{"",
                                            "",
                                            R"(,"cut":true)",
                                            R"(,"ease":"out-sine")",
                                            R"(,"interpolation":"chordal")",
                                            R"(,"interpolation":"nearest")"};
    // Wide values make pages of a few keys, so that edits often fall near their ends.
    std::string value = std::to_string(random() % 100);
    for (int c = 0; c < 200; ++c) value += ",0";
    return R"({"time":)" + std::to_string(time) + R"(,"value":[)" + value + ']' +
           extras[random() % extras.size()] + '}';
  };
  std::string keys = key(10);
  for (unsigned time = 11; time < 70; ++time) keys += ',' + key(time);
  Checked current = track(R"({"interpolation": "monotone", "keys": [)" + keys + "]}");
  for (int round = 0; round < 150; ++round) {
    const auto time = static_cast<unsigned>(random() % 80);
    current = round % 4 == 3 ? removed(current, time, time + 1).value_or(current)
                             : added(current, '[' + key(time) + ']');
    const TrackPtr fresh = check_document(current.document).model.track();
    for (double t = -1; t < 81; t += 0.25)
      ASSERT_EQ(current.model.track()->at(t)[0], fresh->at(t)[0]) << "round " << round << " at " << t;
    ASSERT_EQ(current.model.journey().timeline().joints().size(), fresh->curve().timeline().joints().size());
  }
}

}  // namespace
}  // namespace keyrail::test
