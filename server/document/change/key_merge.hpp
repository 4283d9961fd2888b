#pragma once

// Changes to one list of keys. They rewrite only the pages that they touch.

#include <span>
#include <string>
#include <vector>

#include "document/source/key_list.hpp"

namespace keyrail {

/// A key of an edit. There may be a million, so it is packed like a stored one, with its nulls beside it.
struct SentKey {
  double time = 0;
  bool cut = false;
  std::size_t index = 0;  ///< Where it stands in the body.
  bool removes = false;   ///< It removes the key at its time, instead of being merged into it.
  std::string packed;
  std::vector<KeyField> nulls;

  SentKey(const Key& key, double at, std::size_t sent_as);
  [[nodiscard]] Key key() const;
};

/// The list with each sent key merged into the key at its time, or else added. `sent` is in order of time.
KeyList merge_keys(const KeyList& list, std::span<const SentKey> sent);

/// The list without the keys from one time to another, both included.
KeyList without_range(const KeyList& list, double from, double to);

}  // namespace keyrail
