#include "format/table/records.hpp"

#include <algorithm>
#include <array>

#include "curve/base/names.hpp"
#include "curve/base/number_text.hpp"
#include "document/json/text.hpp"

namespace keyrail::table {
namespace {

/// With the no-break, narrow no-break and thin spaces.
constexpr std::array<std::string_view, 5> kSpaces{" ", "\t", "\u00A0", "\u202F", "\u2009"};
/// The minus sign, and the en dash that word processors make of it.
constexpr std::array<std::string_view, 3> kMinuses{"-", "\u2212", "\u2013"};
constexpr std::array<std::string_view, 2> kApostrophes{"'", "\u2019"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_line_end(char c) { return c == '\n' || c == '\r'; }

bool drop_prefix(std::string_view& text, std::span<const std::string_view> prefixes) {
  const auto found =
      std::ranges::find_if(prefixes, [&](std::string_view one) { return text.starts_with(one); });
  if (found != prefixes.end()) text.remove_prefix(found->size());
  return found != prefixes.end();
}

std::string_view without_spaces(std::string_view text) {
  while (!text.empty() && !is_digit(text.front()) && drop_prefix(text, kSpaces)) {
  }
  for (bool again = true; again && !text.empty() && !is_digit(text.back());) {
    const auto* found =
        std::ranges::find_if(kSpaces, [&](std::string_view one) { return text.ends_with(one); });
    again = found != kSpaces.end();
    if (again) text.remove_suffix(found->size());
  }
  return text;
}

std::size_t leading_digits(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
}

/// A spreadsheet's errors begin with '#' too.
bool is_comment(std::string_view row) {
  constexpr std::array<std::string_view, 8> kErrors{"#N/A", "#NV",   "#DIV/0", "#VALUE",
                                                    "#REF", "#NAME", "#NUM",   "#NULL"};
  return row.starts_with('#') && !drop_prefix(row, kErrors);
}

}  // namespace

std::optional<std::string> from_windows_1252(std::string_view text) {
  std::string_view rest = text;
  while (const std::size_t length = utf8_length(rest)) rest.remove_prefix(length);
  if (rest.empty()) return std::nullopt;
  // Windows-1252 is Latin-1 but for these, from 0x80 on.
  constexpr std::u16string_view kUpper = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  constexpr char32_t kFirstUpper = 0x80;
  std::string decoded;
  for (const char byte : text) {
    const char32_t code = static_cast<unsigned char>(byte);
    append_utf8(decoded, code - kFirstUpper < kUpper.size() ? kUpper[code - kFirstUpper] : code);
  }
  return decoded;
}

void RecordReader::skip_blanks() {
  while (rest_.starts_with(' ') || (separator_ != '\t' && rest_.starts_with('\t'))) rest_.remove_prefix(1);
}

std::string_view RecordReader::take_cell(Record& record) {
  std::size_t end = 0;
  if (rest_.starts_with('"')) {
    end = rest_.find('"', 1);
    while (end != std::string_view::npos && rest_.substr(end).starts_with("\"\""))
      end = rest_.find('"', end + 2);
    record.is_unfinished = end == std::string_view::npos;
    end = std::min(end, rest_.size());
    line_ += static_cast<std::size_t>(std::ranges::count(rest_.substr(0, end), '\n'));
  }
  // Between spaces, the unit in "time (s)" is no cell of its own.
  const auto is_before_unit = [&] {
    return separator_ == ' ' &&
           (rest_.substr(end).starts_with(" (") || rest_.substr(end).starts_with(" [")) &&
           !is_digit(rest_[end - 1]);
  };
  while (end < rest_.size() && !is_line_end(rest_[end]) && (!is_separator(rest_[end]) || is_before_unit()))
    ++end;
  const std::string_view cell = without_spaces(rest_.substr(0, end));
  rest_.remove_prefix(end);
  const bool is_quoted = cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"');
  return is_quoted ? without_spaces(cell.substr(1, cell.size() - 2)) : cell;
}

void RecordReader::read_row(Record& record) {
  constexpr std::string_view kByteOrderMark = "\uFEFF";
  record.line = line_;
  record.cells.clear();
  record.is_unfinished = false;
  if (rest_.starts_with(kByteOrderMark)) rest_.remove_prefix(kByteOrderMark.size());
  skip_blanks();
  record.is_comment = is_comment(rest_);
  if (record.is_comment) rest_.remove_prefix(1);
  for (bool more = true; more;) {
    skip_blanks();
    const std::string_view cell = take_cell(record);
    if (record.cells.size() < most_cells_) record.cells.push_back(cell);
    more = !rest_.empty() && !is_line_end(rest_.front());
    rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest_.size()));
  }
  ++line_;
  for (record.empty_at_end = 0; !record.cells.empty() && record.cells.back().empty(); ++record.empty_at_end)
    record.cells.pop_back();
}

bool RecordReader::next(Record& record) {
  while (!rest_.empty()) {
    read_row(record);
    if (!record.cells.empty()) return true;
  }
  return false;
}

std::optional<double> cell_number(std::string_view cell, char decimal) {
  constexpr std::size_t kLongest = 400;
  constexpr std::size_t kGroup = 3;
  if (decimal == '.') {
    if (const std::optional<double> plain = parse_number(cell)) return plain;
  }
  if (cell.size() > kLongest || !starts_as_number(cell)) return std::nullopt;
  std::string plain = drop_prefix(cell, kMinuses) ? "-" : "";
  if (plain.empty() && cell.starts_with('+')) cell.remove_prefix(1);
  const std::array<std::string_view, 1> other{decimal == '.' ? "," : "."};
  const std::size_t first = leading_digits(cell);
  const bool may_be_grouped = first > 0 && first <= kGroup && cell.front() != '0';
  for (std::size_t digits = first;; digits = kGroup) {
    plain += cell.substr(0, digits);
    cell.remove_prefix(digits);
    if (!may_be_grouped ||
        !(drop_prefix(cell, other) || drop_prefix(cell, kApostrophes) || drop_prefix(cell, kSpaces)))
      break;
    if (leading_digits(cell) != kGroup) return std::nullopt;
  }
  if (cell.find(other[0]) != std::string_view::npos) return std::nullopt;
  plain += cell;
  std::ranges::replace(plain, decimal, '.');
  return parse_number(plain);
}

bool starts_as_number(std::string_view cell) {
  if (!drop_prefix(cell, kMinuses) && cell.starts_with('+')) cell.remove_prefix(1);
  if (cell.starts_with('.') || cell.starts_with(',')) cell.remove_prefix(1);
  return !cell.empty() && is_digit(cell.front());
}

Label::Label(std::string_view heading) {
  const auto folded = [](std::string_view text) {
    std::string letters;
    while (!text.empty()) {
      if (drop_prefix(text, kSpaces)) continue;
      if (std::string_view("()[].:%/\r\n").find(text.front()) == std::string_view::npos)
        letters += text.front();
      text.remove_prefix(1);
    }
    return fold_name(letters);
  };
  const std::size_t bracket = std::min(heading.size(), heading.find_first_of("(["));
  name = folded(heading.substr(0, bracket));
  unit = folded(heading.substr(bracket));
}

}  // namespace keyrail::table
