// Replays inputs/TARGET/*: the seeds, which must be accepted, and every finding, named found-*.

#include <gtest/gtest.h>

#include "fuzz/targets.hpp"
#include "support/server_process.hpp"

namespace keyrail::fuzz {

void PrintTo(const Target& target, std::ostream* out) { *out << target.name; }

namespace {

class Replay : public ::testing::TestWithParam<Target> {};

TEST_P(Replay, SeedsAreAcceptedAndFindingsStayFixed) {
  LocalServer server;
  int seeds = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(std::filesystem::path(KEYRAIL_FUZZ_INPUTS) / GetParam().name)) {
    SCOPED_TRACE(file.path().string());
    bool accepted = false;
    EXPECT_NO_THROW(accepted = GetParam().run(server, test::read_file(file)));
    if (file.path().filename().string().starts_with("found-")) continue;
    EXPECT_TRUE(accepted);
    ++seeds;
  }
  EXPECT_GT(seeds, 0);
}

INSTANTIATE_TEST_SUITE_P(Fuzz, Replay, ::testing::ValuesIn(all_targets().begin(), all_targets().end()));

}  // namespace
}  // namespace keyrail::fuzz
