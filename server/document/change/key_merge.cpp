#include "document/change/key_merge.hpp"

#include <algorithm>

#include "document/source/key_matrix.hpp"

namespace keyrail {
namespace {

/// An edited page may grow this far before it splits, so that the next edit finds room.
constexpr std::size_t kEditedPageBytes = 2 * PageWriter::kPageBytes;

struct TimedKey {
  double time;
  Key key;
};

std::vector<TimedKey> keys_of(const KeyList& list, const KeyPagePtr& page) {
  std::vector<TimedKey> keys;
  KeyList{{page}}.for_each([&](const Key& key) { keys.push_back({list.time_of(key), key}); });
  return keys;
}

/// A matrix stands for a position and a rotation, so either form takes the place of the other.
void merge_key(Key& stored, const Key& sent) {
  constexpr std::array kPose{KeyField::position, KeyField::rotation, KeyField::euler};
  if (sent.has(KeyField::matrix)) {
    for (const KeyField field : kPose) stored.erase(field);
  } else if (stored.has(KeyField::matrix) && !sent.is_null(KeyField::matrix) &&
             (sent.has_any(kPose) || sent.nulls_any(kPose))) {
    expand_matrix(stored, 0);
    if (sent.has(KeyField::euler)) stored.erase(KeyField::rotation);
  }
  stored.merge(sent);
}

/// Writes a page's keys with the sent ones among them.
void merge_page(std::vector<TimedKey> stored, std::span<const SentKey> sent, PageWriter& out) {
  auto next = stored.begin();
  for (auto one = sent.begin(); one != sent.end(); ++one) {
    // A sent cut is the later of the two keys at its time, so an ordinary key at that time goes first.
    const auto goes_first = [&](const TimedKey& key) {
      const bool has_later = &key != &stored.back() && (&key + 1)->time == key.time;
      return key.time < one->time || (key.time == one->time && one->cut && (!key.key.is_cut() || has_later));
    };
    for (; next != stored.end() && goes_first(*next); ++next) out.add(next->time, next->key);
    const bool cut_follows = one + 1 != sent.end() && (one + 1)->time == one->time;
    const bool is_lone_cut = next != stored.end() && next->key.is_cut() &&
                             (next + 1 == stored.end() || (next + 1)->time != next->time);
    if (next == stored.end() || next->time != one->time || (cut_follows && is_lone_cut)) {
      if (!one->removes) out.add(one->time, one->packed);
      continue;
    }
    merge_key(next->key, one->key());
    if (!one->removes) out.add(next->time, next->key);
    ++next;
  }
  for (; next != stored.end(); ++next) out.add(next->time, next->key);
  out.finish();
}

}  // namespace

SentKey::SentKey(const Key& key, double at, std::size_t sent_as)
    : time(at), cut(key.is_cut()), index(sent_as) {
  key.pack(packed);
  for (std::size_t i = 0; i < kKeyFields.size(); ++i) {
    if (key.is_null(static_cast<KeyField>(i))) nulls.push_back(static_cast<KeyField>(i));
  }
}

Key SentKey::key() const {
  Key key;
  std::string_view bytes = packed;
  key.unpack(bytes);
  for (const KeyField field : nulls) key.set_null(field);
  return key;
}

KeyList merge_keys(const KeyList& list, std::span<const SentKey> sent) {
  KeyList result{{}, list.rate};
  PageWriter out(result.pages, kEditedPageBytes);
  if (list.pages.empty()) merge_page({}, sent, out);
  for (std::size_t i = 0; i < list.pages.size(); ++i) {
    const bool is_last = i + 1 == list.pages.size();
    const auto end =
        is_last ? sent.end() : std::ranges::lower_bound(sent, list.pages[i + 1]->start, {}, &SentKey::time);
    if (end == sent.begin()) {
      result.pages.push_back(list.pages[i]);
    } else {
      merge_page(keys_of(list, list.pages[i]), {sent.begin(), end}, out);
      sent = {end, sent.end()};
    }
  }
  return result;
}

KeyList without_range(const KeyList& list, double from, double to) {
  KeyList result{{}, list.rate};
  PageWriter out(result.pages, kEditedPageBytes);
  for (std::size_t i = 0; i < list.pages.size(); ++i) {
    const KeyPagePtr& page = list.pages[i];
    const bool has_next = i + 1 < list.pages.size();
    if (page->start > to || (has_next && list.pages[i + 1]->start <= from)) {
      out.finish();
      result.pages.push_back(page);
    } else if (page->start < from || !has_next || list.pages[i + 1]->start > to) {
      for (const TimedKey& kept : keys_of(list, page)) {
        if (kept.time < from || kept.time > to) out.add(kept.time, kept.key);
      }
    }
  }
  out.finish();
  return result;
}

}  // namespace keyrail
