#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "curve/math/grid.hpp"
#include "document/source/key.hpp"

namespace keyrail {

/// A few neighbouring keys, packed. Revisions share the pages that an edit left alone, in memory and on disk.
/// Two keys at one time are always on one page.
struct KeyPage {
  double start = 0;  ///< The first key's time.
  std::size_t count = 0;
  std::string bytes;
};

using KeyPagePtr = std::shared_ptr<const KeyPage>;

/// Keys in order of time.
struct KeyList {
  std::vector<KeyPagePtr> pages;
  std::optional<FrameRate> rate;  ///< For the keys that give a frame.

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Key at(std::size_t index) const;
  /// Whether there is a key at that time whose cut flag equals `cut`.
  [[nodiscard]] bool has_key_at(double time, bool cut) const;
  [[nodiscard]] double time_of(const Key& key) const {
    return key.has(KeyField::time) ? key.number(KeyField::time) : rate->time_of(key.number(KeyField::frame));
  }

  /// Calls visit(key) for each key.
  template <class Visit>
  void for_each(const Visit& visit) const {
    Key key;
    for (const KeyPagePtr& page : pages) {
      for (std::string_view bytes = page->bytes; !bytes.empty();) {
        key.unpack(bytes);
        visit(key);
      }
    }
  }
};

/// Fills pages with keys that come in order.
class PageWriter {
 public:
  static constexpr std::size_t kPageBytes = 4000;

  /// A page is closed once it has `page_bytes`.
  explicit PageWriter(std::vector<KeyPagePtr>& pages, std::size_t page_bytes = kPageBytes)
      : pages_(&pages), page_bytes_(page_bytes) {}

  void add(double time, const Key& key);
  void add(double time, std::string_view packed);
  /// Call this after adding the last key.
  void finish();

 private:
  void begin_key(double time);

  std::vector<KeyPagePtr>* pages_;
  std::size_t page_bytes_;
  KeyPage page_;
  double latest_ = 0;
};

}  // namespace keyrail
