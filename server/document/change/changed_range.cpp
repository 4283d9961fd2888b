#include "document/change/changed_range.hpp"

#include <algorithm>
#include <cmath>

namespace keyrail {

std::optional<ChangedRange> changed_range(const KeyList& before, const KeyList& after) {
  const auto [old_first, new_first] = std::ranges::mismatch(before.pages, after.pages);
  auto old_end = before.pages.end();
  auto new_end = after.pages.end();
  if (old_first == old_end && new_first == new_end) return std::nullopt;
  while (old_end != old_first && new_end != new_first && *(old_end - 1) == *(new_end - 1)) {
    --old_end;
    --new_end;
  }
  const auto start_of = [](auto page, const KeyList& keys) -> double {
    return page == keys.pages.end() ? INFINITY : (*page)->start;
  };
  return ChangedRange{std::min(start_of(old_first, before), start_of(new_first, after)),
                      start_of(new_end, after)};
}

KeyList pages_over(const KeyList& keys, const ChangedRange& range) {
  auto first = std::ranges::upper_bound(keys.pages, range.from, {}, &KeyPage::start);
  if (first != keys.pages.begin()) --first;
  return {{first, std::ranges::lower_bound(first, keys.pages.end(), range.to, {}, &KeyPage::start)},
          keys.rate};
}

}  // namespace keyrail
