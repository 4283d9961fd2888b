#include "curve/base/names.hpp"

#include <algorithm>

namespace keyrail {
namespace {

constexpr std::size_t kLongestQuote = 60;
constexpr std::size_t kLongestList = 64;
/// No misspelling is further than this from the name that was meant.
constexpr std::size_t kMostEdits = 2;

bool is_filler(char c) { return c == '-' || c == '_' || c == ' '; }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Removes what two texts start with alike.
void skip_common_start(std::string_view& a, std::string_view& b) {
  const auto common = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(common);
  b.remove_prefix(common);
}

bool starts_swapped(std::string_view a, std::string_view b) {
  return a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
}

/// Whether at most `edits` letters need be added, removed, replaced or swapped with a neighbour to turn one
/// text into the other (Damerau 1964). It tries each edit at the first difference, so the time is linear in
/// the texts' length.
bool is_within_edits(std::string_view a, std::string_view b, std::size_t edits) {
  skip_common_start(a, b);
  if (a.empty() || b.empty()) return a.size() + b.size() <= edits;
  if (edits == 0) return false;
  const auto after = [&](std::size_t i, std::size_t j) {
    return is_within_edits(a.substr(i), b.substr(j), edits - 1);
  };
  return after(1, 0) || after(0, 1) || after(1, 1) || (starts_swapped(a, b) && after(2, 2));
}

bool has_swapped_letters(std::string_view typed, std::string_view meant) {
  skip_common_start(typed, meant);
  return starts_swapped(typed, meant) && typed.substr(2) == meant.substr(2);
}

/// Whether `typed` is `meant` with one letter doubled, or with a plural's "s".
bool has_stray_letter(std::string_view typed, std::string_view meant) {
  if (typed.size() != meant.size() + 1) return false;
  const auto extra = static_cast<std::size_t>(std::ranges::mismatch(typed, meant).in1 - typed.begin());
  return (extra > 0 && typed[extra] == typed[extra - 1]) || (extra == meant.size() && typed[extra] == 's');
}

/// Whether two folded names, `edits` apart, differ by a slip of the fingers and not by their meaning.
/// One letter is much of a short name: "hfov" and "fovx" are not "fov". Slips are also rare in the first
/// letter: "location" is not "rotation".
bool is_misspelling(std::string_view typed, std::string_view meant, std::size_t edits) {
  constexpr std::size_t kShortName = 4;
  constexpr std::size_t kLongName = 8;
  if (edits == 0) return true;
  if (typed.size() < 2 || meant.size() < 2) return false;
  if (edits > 1) return meant.size() >= kLongName && typed.front() == meant.front();
  if (has_swapped_letters(typed, meant) || has_stray_letter(typed, meant)) return true;
  if (typed.size() < meant.size()) return meant.size() >= kShortName;
  if (typed.front() != meant.front()) return false;
  return meant.size() > kShortName || (meant.size() == kShortName && typed.size() == kShortName);
}

}  // namespace

std::string fold_name(std::string_view name) {
  std::string folded;
  for (const char c : name) {
    if (!is_filler(c)) folded += lower(c);
  }
  return folded;
}

bool same_name(std::string_view a, std::string_view b) {
  std::size_t i = 0;
  std::size_t j = 0;
  for (;; ++i, ++j) {
    while (i < a.size() && is_filler(a[i])) ++i;
    while (j < b.size() && is_filler(b[j])) ++j;
    if (i == a.size() || j == b.size()) return i == a.size() && j == b.size();
    if (lower(a[i]) != lower(b[j])) return false;
  }
}

std::string_view trimmed(std::string_view text, std::string_view blanks) {
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min(text.size(), kLongestQuote);
  while (length > 0 && length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) {
    --length;  // Do not cut a UTF-8 character in two.
  }
  std::string out = "'";
  for (const char c : text.substr(0, length))
    out += static_cast<unsigned char>(c) < ' ' || c == 0x7F ? '?' : c;
  return out + (length < text.size() ? "...'" : "'");
}

std::optional<std::string_view> similar_name(std::string_view name, std::span<const std::string_view> known) {
  const std::string typed = fold_name(name);
  for (std::size_t edits = 0; edits <= kMostEdits; ++edits) {
    for (const std::string_view candidate : known) {
      const std::string meant = fold_name(candidate);
      if (is_within_edits(typed, meant, edits) && is_misspelling(typed, meant, edits)) return candidate;
    }
  }
  return std::nullopt;
}

std::string suggestion(std::string_view name, std::span<const std::string_view> known) {
  if (known.empty()) return "None is taken here.";
  if (const std::optional<std::string_view> similar = similar_name(name, known)) {
    return "Did you mean " + in_quotes(*similar) + "?";
  }
  const std::size_t listed = std::min(known.size(), kLongestList);
  std::string list = "Use one of: ";
  for (std::size_t i = 0; i < listed; ++i) list.append(i > 0 ? ", " : "").append(known[i]);
  if (listed < known.size()) list += " and " + std::to_string(known.size() - listed) + " more";
  return list + ".";
}

}  // namespace keyrail
