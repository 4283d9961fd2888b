#include "document/change/recompile.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/spline/splice.hpp"
#include "document/compile/check.hpp"

namespace keyrail {
namespace {

/// A key's tangents depend on up to two keys on each side. When a window of keys is compiled alone, its outer
/// two keys may therefore get wrong tangents, and are discarded. The margin also covers the two unchanged
/// keys next to an edit, whose tangents do change.
constexpr std::size_t kUnreliableKeys = 2;
constexpr std::size_t kMarginKeys = 5;

struct Window {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// The pages of `after` that differ, with a margin of unchanged keys on each side.
Window changed_pages(const std::vector<KeyPagePtr>& before, const std::vector<KeyPagePtr>& after) {
  Window window{static_cast<std::size_t>(std::ranges::mismatch(after, before).in1 - after.begin()),
                after.size()};
  for (std::size_t old = before.size();
       std::min(old, window.end) > window.first && before[old - 1] == after[window.end - 1]; --old)
    --window.end;
  for (std::size_t keys = 0; keys < kMarginKeys && window.first > 0;) keys += after[--window.first]->count;
  for (std::size_t keys = 0; keys < kMarginKeys && window.end < after.size();)
    keys += after[window.end++]->count;
  return window;
}

}  // namespace

Checked recompile(const Document& before, const Model* compiled, KeyList keys,
                  const std::function<Pointer(const KeyList&, const Setting&)>& locate) {
  const auto check = [&](const KeyList& some) {
    return check_with(compile_motion, {before.collection, before.header, some},
                      [&](const Setting& place) { return locate(some, place); });
  };
  const Track* track = compiled != nullptr ? compiled->track().get() : nullptr;
  if (track == nullptr || !track->is_keyed() || !track->curve().is_local()) return check(keys);

  const auto [first, end] = changed_pages(before.keys.pages, keys.pages);
  const KeyList window{{keys.pages.data() + first, keys.pages.data() + end}, keys.rate};
  Checked checked = check(window);
  const bool has_start = first == 0;
  const bool has_end = end == keys.pages.size();
  if (has_start && has_end) return checked;
  const Curve& patch = checked.model.track()->curve();
  const double duration =
      (has_end ? patch : track->curve()).span().end - (has_start ? patch : track->curve()).span().start;
  if (!patch.is_local() || !std::isfinite(duration)) return check(keys);

  const auto time_of = [&](std::size_t index) { return window.time_of(window.at(index)); };
  checked.model = Model(ValueTrack{
      std::make_shared<const Track>(
          splice(track->curve(), patch, has_start ? std::nullopt : std::optional(time_of(kUnreliableKeys)),
                 has_end ? std::nullopt : std::optional(time_of(window.size() - 1 - kUnreliableKeys)))),
      compiled->is_scalar()});
  checked.document.keys = std::move(keys);
  return checked;
}

}  // namespace keyrail
