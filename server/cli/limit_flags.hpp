#pragma once

#include "cli/command.hpp"
#include "document/json/problem.hpp"

namespace keyrail::cli {

inline void add_limit_flags(std::vector<Flag>& flags, Limits& limits) {
  flags.insert(
      flags.end(),
      {
          {"--max-keys", "N", "The most keys in a document", Bounded{&limits.keys, 1, 100'000'000}},
          {"--max-components", "N", "The most components in a value", Bounded{&limits.components, 1, 65'536}},
          {"--max-name-bytes", "N", "The longest name of a document",
           Bounded{&limits.name_bytes, 1, 1 << 30}},
          {"--max-edited-mb", "N", "How large key edits may make a document's keys",
           Bounded{&limits.edited_mb, 1, 1 << 20}},
          {"--max-nesting", "N", "How deep JSON may nest", Bounded{&limits.nesting, 5, 1000}},
          {"--max-reply-numbers", "N", "The most numbers in a reply",
           Bounded{&limits.reply_numbers, 100, 100'000'000'000}},
      });
}

}  // namespace keyrail::cli
