#pragma once

#include <optional>

#include "document/source/key_list.hpp"

namespace keyrail {

/// The times from `from` to before `to`.
struct ChangedRange {
  double from = 0;
  double to = 0;

  [[nodiscard]] bool contains(double time) const { return time >= from && time < to; }
};

/// A range outside which two lists share all their pages. No page reaches across its ends. Empty if they
/// share every page.
std::optional<ChangedRange> changed_range(const KeyList& before, const KeyList& after);

/// The pages that may have keys in the range.
KeyList pages_over(const KeyList& keys, const ChangedRange& range);

}  // namespace keyrail
