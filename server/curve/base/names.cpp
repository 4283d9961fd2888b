#include "curve/base/names.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace keyrail {
namespace {

constexpr std::size_t kLongestQuote = 60;
constexpr std::size_t kLongestList = 24;

bool is_filler(char c) { return c == '-' || c == '_' || c == ' '; }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Edits from one text to the other, a swap of neighbours counting as one (Damerau 1964).
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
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
    --length;  // Not through the middle of a UTF-8 character.
  }
  std::string out = "'";
  for (const char c : text.substr(0, length))
    out += static_cast<unsigned char>(c) < ' ' || c == 0x7F ? '?' : c;
  return out + (length < text.size() ? "...'" : "'");
}

std::string suggestion(std::string_view name, std::span<const std::string_view> known) {
  if (known.empty()) return "None is taken here.";
  const std::string folded = fold_name(name.substr(0, kLongestQuote));
  const auto distance = [&](std::string_view other) { return edit_distance(folded, fold_name(other)); };
  const std::string_view nearest = *std::ranges::min_element(known, {}, distance);
  if (distance(nearest) <= std::max<std::size_t>(2, folded.size() / 3) || known.size() > kLongestList) {
    return "Did you mean " + in_quotes(nearest) + "?";
  }
  std::string list = "The nearest is " + in_quotes(nearest) + "; use one of: ";
  for (std::size_t i = 0; i < known.size(); ++i) list.append(i > 0 ? ", " : "").append(known[i]);
  return list + ".";
}

}  // namespace keyrail
