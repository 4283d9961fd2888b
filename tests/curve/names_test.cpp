#include "curve/base/names.hpp"

#include <gmock/gmock.h>

#include <vector>

#include "curve/ease/ease.hpp"

namespace keyrail {
namespace {

const std::vector<std::string_view> kFields{
    "time",         "value", "fov",      "far", "roll", "tension", "rotation",    "keys",   "in",
    "focal_length", "space", "position", "up",  "fps",  "near",    "catmull-rom", "target", "interpolation"};

TEST(Names, OnlyAMisspellingIsMatched) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{{"tenson", "tension"},
                                                                         {"tmie", "time"},
                                                                         {"times", "time"},
                                                                         {"key", "keys"},
                                                                         {"fvo", "fov"},
                                                                         {"fovv", "fov"},
                                                                         {"role", "roll"},
                                                                         {"postion", "position"},
                                                                         {"focalLength", "focal_length"},
                                                                         {"atrget", "target"},
                                                                         {"FOV", "fov"},
                                                                         {"interpelasion", "interpolation"},
                                                                         {"catmul", ""},
                                                                         {"valeu", "value"},
                                                                         {"catmul-rom", "catmull-rom"},
                                                                         {"hfov", ""},
                                                                         {"fov_x", ""},
                                                                         {"quaternion", ""},
                                                                         {"location", ""},
                                                                         {"scale", ""},
                                                                         {"pos", ""},
                                                                         {"dof", ""},
                                                                         {"id", ""},
                                                                         {"", ""}};
  for (const auto& [typed, meant] : cases)
    EXPECT_EQ(similar_name(typed, kFields).value_or(""), meant) << typed;
}

TEST(Names, WithNothingNearTheChoicesAreListed) {
  EXPECT_EQ(suggestion("tenson", kFields), "Did you mean 'tension'?");
  EXPECT_THAT(suggestion("hfov", kFields), testing::StartsWith("Use one of: time, value, fov,"));
  EXPECT_THAT([] { parse_ease("easeInOutCubik"); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("mean 'in-out-cubic'?")));
}

// Comparing every letter with every other would take hours here.
TEST(Names, VeryLongTextsAreComparedToTheirEnds) {
  const std::string start(500'000, 'a');
  const std::string known = start + "/samples";
  EXPECT_TRUE(similar_name(start + "/sample", std::vector<std::string_view>{known}));
  EXPECT_FALSE(similar_name(start + "/report", std::vector<std::string_view>{known}));
  EXPECT_FALSE(similar_name("time" + std::string(100, '_') + "stamp", kFields));
}

}  // namespace
}  // namespace keyrail
