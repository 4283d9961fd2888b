#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>

#include "document/compile/model.hpp"
#include "model/read.hpp"

namespace keyrail::test {

inline Checked track(const std::string& json, const Limits& limits = {}) {
  return read_document(Collection::tracks, json, limits);
}
inline Checked camera(const std::string& json) { return read_document(Collection::cameras, json, {}); }

/// "status code pointer: detail".
inline std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const Problem& problem) {
    return std::to_string(problem.status()) + ' ' + std::string(problem.code()) + ' ' +
           problem.pointer().value_or("-") + ": " + problem.what();
  }
  return "accepted";
}

struct Refused {
  std::string json;
  std::string start;  ///< Of what refusal() gives.
  std::string words;  ///< Somewhere in it.
};

inline void expect_refusals(const std::function<void(const std::string&)>& read,
                            const std::vector<Refused>& cases) {
  for (const Refused& refused : cases) {
    EXPECT_THAT(refusal([&] { read(refused.json); }),
                testing::AllOf(testing::StartsWith(refused.start + ':'), testing::HasSubstr(refused.words)))
        << refused.json;
  }
}

inline std::string warned_at(const Checked& checked) {
  std::string pointers;
  for (const Warning& warning : checked.warnings)
    pointers += (pointers.empty() ? "" : " ") + warning.pointer.value_or("-");
  return pointers;
}

}  // namespace keyrail::test
