// Edits rewrite only the pages that they touch.

#include <algorithm>
#include <utility>

#include "curve/base/number_text.hpp"
#include "document/change/key_edit.hpp"
#include "document/change/recompile.hpp"
#include "document/json/text.hpp"
#include "document/source/fields.hpp"

namespace keyrail {
namespace {

/// An edited page may grow this far before it splits, so that the next edit finds room.
constexpr std::size_t kEditedPageBytes = 2 * PageWriter::kPageBytes;

struct TimedKey {
  double time;
  Key key;
};

/// A key of the body: packed like a stored one, as there may be a million, and with its nulls beside it.
struct SentKey {
  double time;
  bool cut;
  std::size_t index;
  std::string packed;
  std::vector<KeyField> nulls;

  [[nodiscard]] Key key() const {
    Key key;
    std::string_view bytes = packed;
    key.unpack(bytes);
    for (const KeyField field : nulls) key.set_null(field);
    return key;
  }
};

struct Edit {
  std::vector<SentKey> keys;  ///< In order of time.
  std::string pointer;
};

Edit read_edit(const Document& document, const JsonSource& source) {
  Edit edit;
  JsonOutline outline = read_json(source, key_owner(document.collection), [&](const Key& key) {
    SentKey& sent = edit.keys.emplace_back(SentKey{0, key.is_cut(), edit.keys.size()});
    key.pack(sent.packed);
    for (std::size_t i = 0; i < kKeyFields.size(); ++i) {
      if (key.is_null(static_cast<KeyField>(i))) sent.nulls.push_back(static_cast<KeyField>(i));
    }
  });
  Fields(outline.header, "")
      .allow_only(std::array<std::string_view, 1>{"keys"},
                  R"(a key edit, which is {"keys": [...]} or a bare array)");
  edit.pointer = outline.has_keys ? outline.keys_pointer : "/keys";
  if (edit.keys.empty())
    throw Problem::in_body("no_keys", edit.pointer, "The edit has no keys. Send at least one.");

  for (SentKey& sent : edit.keys) {
    sent.time = checked_time(sent.key(), document.keys.rate, [&] { return below(edit.pointer, sent.index); });
  }
  const auto place = [](const SentKey& sent) { return std::pair(sent.time, sent.cut); };
  std::ranges::stable_sort(edit.keys, {}, place);
  if (const auto twin = std::ranges::adjacent_find(edit.keys, {}, place); twin != edit.keys.end()) {
    const SentKey& later = *(twin + 1);
    throw Problem::in_body("duplicate_time",
                           field_pointer(later.key(), below(edit.pointer, later.index), "time"),
                           "Two keys are at time " + number_text(later.time) +
                               R"(. Move one, or give the later "cut": true to jump there.)");
  }
  return edit;
}

std::vector<TimedKey> keys_of(const KeyList& list, const KeyPagePtr& page) {
  std::vector<TimedKey> keys;
  KeyList{{page}}.for_each([&](const Key& key) { keys.push_back({list.time_of(key), key}); });
  return keys;
}

/// Writes a page's keys with the sent ones among them.
void merge_page(std::vector<TimedKey> stored, std::span<const SentKey> sent, PageWriter& out) {
  auto next = stored.begin();
  for (auto one = sent.begin(); one != sent.end(); ++one) {
    // A cut goes past an ordinary key at its time, to be or to join the later of the pair.
    const auto goes_first = [&](const TimedKey& key) {
      const bool has_later = &key != &stored.back() && (&key + 1)->time == key.time;
      return key.time < one->time || (key.time == one->time && one->cut && (!key.key.is_cut() || has_later));
    };
    for (; next != stored.end() && goes_first(*next); ++next) out.add(next->time, next->key);
    const bool cut_follows = one + 1 != sent.end() && (one + 1)->time == one->time;
    const bool is_lone_cut = next != stored.end() && next->key.is_cut() &&
                             (next + 1 == stored.end() || (next + 1)->time != next->time);
    if (next == stored.end() || next->time != one->time || (cut_follows && is_lone_cut)) {
      out.add(one->time, one->packed);
    } else {
      next->key.merge(one->key());
      out.add(next->time, next->key);
      ++next;
    }
  }
  for (; next != stored.end(); ++next) out.add(next->time, next->key);
  out.finish();
}

KeyList merged(const KeyList& list, std::span<const SentKey> sent) {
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

/// Only the sent keys are in the body.
Pointer locate_sent(const Edit& edit, const KeyList& keys, const Setting& place) {
  if (!place.key) return std::nullopt;
  const Key key = keys.at(*place.key);
  const auto [first, last] = std::ranges::equal_range(edit.keys, keys.time_of(key), {}, &SentKey::time);
  if (first == last) return std::nullopt;
  const SentKey& sent = key.is_cut() ? *(last - 1) : *first;
  return field_pointer(sent.key(), below(edit.pointer, sent.index), place.field);
}

}  // namespace

Checked add_keys(const Document& document, std::string body, const Limits& limits, const Model* compiled) {
  const Edit edit = read_edit(document, {decode_text(std::move(body)), limits});
  KeyList keys = merged(document.keys, edit.keys);
  if (keys.size() > limits.keys) {
    throw Problem::in_body("too_many_keys", edit.pointer,
                           "The document would have more than " + std::to_string(limits.keys) +
                               " keys. Split it, or raise --max-keys.");
  }
  try {
    Checked checked =
        recompile(document, compiled, std::move(keys), std::bind_front(locate_sent, std::cref(edit)));
    std::erase_if(checked.warnings, [](const Warning& warning) { return !warning.pointer; });
    return checked;
  } catch (const Problem& problem) {
    // The document was sound before, so a fault found elsewhere in it is still the edit's.
    if (problem.pointer() && (problem.pointer()->starts_with(edit.pointer + '/')) &&
        parse_number(problem.pointer()->substr(edit.pointer.size() + 1, 1))) {
      throw;
    }
    const SentKey& first = edit.keys.front();
    const bool has_value = first.key().has(KeyField::value);
    throw Problem::in_body(
        problem.code(),
        field_pointer(first.key(), below(edit.pointer, first.index), has_value ? "value" : ""),
        problem.what());
  }
}

std::optional<Checked> remove_keys(const Document& document, double from, double to, const Model* compiled) {
  const KeyList& list = document.keys;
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
  if (result.size() == list.size()) return std::nullopt;
  try {
    Checked checked = recompile(document, compiled, std::move(result),
                                [](const KeyList&, const Setting&) { return Pointer{}; });
    checked.warnings.clear();
    return checked;
  } catch (const Problem& problem) {
    throw Problem::in_body(problem.code(), std::nullopt,
                           std::string("Those keys cannot go. ") + problem.what());
  }
}

}  // namespace keyrail
