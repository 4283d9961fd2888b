#include <nlohmann/json.hpp>
#include <random>

#include "document/reading.hpp"

namespace keyrail::test {
namespace {

TEST(JsonReader, AgreesWithNlohmannOnDamagedTexts) {
  const std::string sound =
      "{\"a\": [1, -0.5e+3, 0, 1E-400, true, false, null, {}, []],\n\"b\\u00e9\": {\"c\": "
      "\"x\\\"\\n\xC3\xA9\\ud83c\\udfa5\"}}";
  const std::string alphabet = "{}[]\",:\\-+.0159eEu tn\n\x01\xC3\xFF";
  std::mt19937 random(43);
  int accepted = 0;
  for (int round = 0; round < 6000; ++round) {
    std::string text = sound;
    for (int i = 0; i <= round % 2; ++i)
      text.replace(random() % text.size(), random() % 2, random() % 2, alphabet[random() % alphabet.size()]);
    const nlohmann::json wanted = nlohmann::json::parse(text, nullptr, false);
    std::string got;
    const std::string verdict = refusal([&] { got = read_json({text}).header.json(); });
    ASSERT_EQ(verdict == "accepted", wanted.is_object()) << text << '\n' << verdict;
    if (got.empty()) continue;
    ASSERT_EQ(nlohmann::json::parse(got), wanted) << text;
    ++accepted;
  }
  EXPECT_GT(accepted, 1000);
}

}  // namespace
}  // namespace keyrail::test
