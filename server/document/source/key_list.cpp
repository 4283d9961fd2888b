#include "document/source/key_list.hpp"

#include <algorithm>
#include <stdexcept>

namespace keyrail {

std::size_t KeyList::size() const {
  std::size_t count = 0;
  for (const KeyPagePtr& page : pages) count += page->count;
  return count;
}

Key KeyList::at(std::size_t index) const {
  for (const KeyPagePtr& page : pages) {
    if (index >= page->count) {
      index -= page->count;
      continue;
    }
    Key key;
    std::string_view bytes = page->bytes;
    for (std::size_t i = 0; i <= index; ++i) key.unpack(bytes);
    return key;
  }
  throw std::out_of_range("There is no such key.");
}

bool KeyList::has_key_at(double time, bool cut) const {
  const auto next = std::ranges::upper_bound(pages, time, {}, &KeyPage::start);
  if (next == pages.begin()) return false;
  bool found = false;
  KeyList{{*(next - 1)}}.for_each(
      [&](const Key& key) { found = found || (time_of(key) == time && key.is_cut() == cut); });
  return found;
}

void PageWriter::begin_key(double time) {
  if (page_.bytes.size() >= page_bytes_ && time > latest_) finish();
  if (page_.count++ == 0) page_.start = time;
  latest_ = time;
}

void PageWriter::add(double time, const Key& key) {
  begin_key(time);
  key.pack(page_.bytes);
}

void PageWriter::add(double time, std::string_view packed) {
  begin_key(time);
  page_.bytes += packed;
}

void PageWriter::finish() {
  if (page_.count == 0) return;
  pages_->push_back(std::make_shared<const KeyPage>(page_));
  page_.count = 0;
  page_.bytes.clear();
}

}  // namespace keyrail
