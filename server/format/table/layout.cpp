#include "format/table/layout.hpp"

#include <algorithm>
#include <span>

#include "format/table/clock.hpp"

namespace keyrail::table {
namespace {

/// Titles and the header are looked for in this many rows.
constexpr std::size_t kFirstRows = 300;
/// A row may have this many columns beyond a value's components: a time, a frame, notes, derivatives.
constexpr std::size_t kOtherColumns = 64;

std::vector<Record> first_rows(RecordReader reader) {
  std::vector<Record> rows;
  for (Record record; rows.size() < kFirstRows && reader.next(record);) rows.push_back(record);
  return rows;
}

bool is_number_or_time(std::string_view cell) { return is_numeric(cell) || read_clock(cell); }

std::size_t numbers_in(const Record& row) {
  return static_cast<std::size_t>(std::ranges::count_if(row.cells, is_number_or_time));
}

std::size_t filled_in(const Record& row) {
  return row.cells.size() - static_cast<std::size_t>(std::ranges::count(row.cells, std::string_view()));
}

bool has_time_heading(const Record& row) {
  return filled_in(row) > 1 &&
         std::ranges::any_of(row.cells, [](std::string_view cell) { return time_unit(cell).has_value(); });
}

/// The separator that makes the most cells numbers, and finds a time heading.
char find_separator(std::string_view text, std::size_t most_cells) {
  constexpr std::string_view kExcelHint = "sep=";
  if (text.starts_with(kExcelHint) && text.size() > kExcelHint.size()) return text[kExcelHint.size()];
  char best = ',';
  double best_score = 0;
  for (const Named<char>& separator : kSeparators.entries) {
    const std::vector<Record> rows = first_rows({text, separator.value, most_cells});
    double score = 0;
    for (const Record& row : rows) {
      if (row.is_comment || filled_in(row) < 2) continue;
      score += static_cast<double>(numbers_in(row)) / static_cast<double>(filled_in(row));
    }
    // Spaces split any title, so they must do clearly better than a real separator does.
    if (separator.value == ' ') {
      score /= 2;
    } else if (std::ranges::any_of(rows, has_time_heading)) {
      score = 2 * score + 1;
    }
    if (score > best_score) best = separator.value;
    best_score = std::max(best_score, score);
  }
  return best;
}

/// Among the rows that name a time, prefers one with many words and with numbers below it. That rules out a
/// title such as "Frames: 240".
std::optional<std::size_t> find_time_header(std::span<const Record> rows) {
  std::optional<std::size_t> best;
  std::size_t best_score = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!has_time_heading(rows[i])) continue;
    const bool heads_numbers = i + 1 < rows.size() && rows[i + 1].cells.size() == rows[i].cells.size() &&
                               numbers_in(rows[i + 1]) > 0;
    if (rows[i].is_comment && !heads_numbers) continue;
    const auto faulty = static_cast<std::size_t>(std::ranges::count_if(rows[i].cells, starts_as_number));
    const std::size_t score =
        filled_in(rows[i]) - faulty + (heads_numbers && faulty == 0 ? kOtherColumns : 0);
    if (score > best_score) best = i;
    best_score = std::max(best_score, score);
  }
  return best;
}

bool is_data(const Record& row, std::size_t least_cells) {
  const auto first = std::ranges::find_if(row.cells, [](std::string_view cell) { return !cell.empty(); });
  const std::size_t numbers = numbers_in(row);
  return !row.is_comment && filled_in(row) >= least_cells &&
         (2 * numbers > filled_in(row) || is_number_or_time(*first));
}

std::size_t first_data_row(std::span<const Record> rows, const Options& options) {
  auto found = std::ranges::find_if(rows, [](const Record& row) { return is_data(row, 2); });
  if (found == rows.end() && !options.has_times)
    found = std::ranges::find_if(rows, [](const Record& row) { return is_data(row, 1); });
  return static_cast<std::size_t>(found - rows.begin());
}

/// A row whose last cells are empty is shorter than its header.
bool heads(const Record& above, const Record& row) {
  const std::size_t width = row.cells.size();
  return above.cells.size() >= width && filled_in(above) >= std::min<std::size_t>(2, width) &&
         (above.cells.size() == width || row.cells.size() + row.empty_at_end >= above.cells.size());
}

/// A row of units below the header, such as "s, m, m", joins the headings.
bool take_units(const Record& row, std::vector<std::string>& headings) {
  if (std::ranges::any_of(row.cells, starts_as_number)) return false;
  const auto time =
      std::ranges::find_if(headings, [](const std::string& name) { return time_unit(name).has_value(); });
  const Label unit(row.cell(static_cast<std::size_t>(time - headings.begin())));
  if (!unit_named(unit.name + unit.unit).is_known) return false;
  for (std::size_t column = 0; column < std::min(headings.size(), row.cells.size()); ++column) {
    if (!row.cells[column].empty()) headings[column].append(" (").append(row.cells[column]) += ')';
  }
  return true;
}

[[noreturn]] void refuse_without_numbers(const Options& options) {
  throw Problem(
      422, options.names_format ? "nothing_to_import" : "unknown_format",
      std::string(options.names_format ? "The file" : "The file is in no format that is known, and") +
          " has no row with a time and a value. A table looks like 'time,x,y' and then '0,1.5,2'.");
}

}  // namespace

Layout find_layout(std::string_view text, const Options& options) {
  Layout layout{.most_cells = options.limits.components + kOtherColumns};
  layout.separator = options.separator ? *options.separator : find_separator(text, layout.most_cells);
  const std::vector<Record> rows = first_rows(layout.reader(text));
  std::optional<std::size_t> header = find_time_header(rows);
  std::size_t first = header ? *header + 1 : first_data_row(rows, options);
  if (header && first == rows.size()) {
    throw Problem(
        422, "nothing_to_import",
        "The table has a header on line " + std::to_string(rows[*header].line) + ", but no rows below it.");
  }
  if (first == rows.size()) refuse_without_numbers(options);
  if (!header && first > 0) {
    const Record& above = rows[first - 1];
    const bool is_header = !above.is_comment && heads(above, rows[first]) && numbers_in(above) == 0;
    if (is_header) header = first - 1;
  }
  layout.width = rows[header.value_or(first)].cells.size();
  if (header) {
    layout.headings.assign(rows[*header].cells.begin(), rows[*header].cells.end());
    layout.header_line = rows[*header].line;
    if (first + 1 < rows.size() && take_units(rows[first], layout.headings)) ++first;
  }
  layout.first_line = rows[first].line;
  return layout;
}

}  // namespace keyrail::table
