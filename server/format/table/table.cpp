// Reads a table's cells as numbers.

#include "format/table/table.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "format/base/refusals.hpp"

namespace keyrail::table {
namespace {

constexpr double kEmpty = std::numeric_limits<double>::quiet_NaN();

std::string cell_place(std::size_t line, const Table::Column& column) {
  return "Line " + std::to_string(line) + ", " + column.title() + ": ";
}

/// How loggers and spreadsheets write that there is no number.
bool is_missing(std::string_view cell) {
  if (cell.empty() || cell.starts_with('#')) return true;
  constexpr std::array<std::string_view, 4> kNames{"nan", "null", "n/a", "na"};
  return !starts_as_number(cell) &&
         std::ranges::any_of(kNames, [&](std::string_view name) { return same_name(name, cell); });
}

class TableReader {
 public:
  TableReader(std::string_view text, const Options& options)
      : text_(text), options_(options), layout_(find_layout(text, options)), surveys_(layout_.width) {
    table_.separator = layout_.separator;
    if (!options.headings.empty()) take_given_headings();
    table_.has_header = !layout_.headings.empty();
  }

  Table run() && {
    for_each_row([&](const Record& row) { survey(row); });
    sort_columns();
    choose_decimal_mark();
    for (Table::Column& column : table_.columns) column.numbers.reserve(table_.lines.size());
    std::size_t index = 0;
    for_each_row([&](const Record& row) {
      for (Table::Column& column : table_.columns) read_number(row, index, column);
      for (Table::Column& column : table_.others) read_other(row, index, column);
      ++index;
    });
    const auto is_needed = [&](const Table::Column& column) {
      return column.notation != Notation::text || time_unit(column.heading);
    };
    const std::size_t useful = table_.columns.size() + std::ranges::count_if(table_.others, is_needed);
    if (table_.columns.empty() || table_.lines.empty() || (useful < 2 && options_.has_times)) {
      throw Problem(422, "nothing_to_import",
                    "The table needs a column of times and at least one of values. For values alone, set "
                    "time_column=none and fps.");
    }
    std::vector<const Table::Column*> all;
    all.reserve(table_.columns.size());
    for (const Table::Column& column : table_.columns) all.push_back(&column);
    if (!table_.has_header) table_.check(all);
    return std::move(table_);
  }

 private:
  /// How many cells of a column are of each kind.
  struct Survey {
    std::size_t numbers = 0;
    std::size_t times = 0;
    std::size_t words = 0;
    Notation first_time = Notation::text;
  };
  struct Sighting {
    std::size_t line = 0;
    std::size_t place = 0;
    std::string_view cell;
  };

  void take_given_headings() {
    const std::vector<std::string_view>& given = options_.headings;
    if (given.size() != layout_.width) {
      throw Problem::in_query("bad_parameter", "columns",
                              "columns has " + std::to_string(given.size()) +
                                  " headings, and the table has " + std::to_string(layout_.width) +
                                  " columns. Give one for each, and _ for any to leave out.");
    }
    layout_.headings.assign(given.begin(), given.end());
  }

  [[nodiscard]] Table::Column column_at(std::size_t place) const {
    return {place, table_.has_header ? layout_.headings[place] : ""};
  }

  template <class Visit>
  void for_each_row(const Visit& visit) const {
    RecordReader reader = layout_.reader(text_);
    std::vector<std::string_view> header;
    for (Record row; reader.next(row);) {
      WorkWatch::step();
      if (row.line == layout_.header_line) header = row.cells;
      // Files that were joined repeat their header.
      if (row.line >= layout_.first_line && !row.is_comment && row.cells != header) visit(row);
    }
  }

  void check_shape(const Record& row) const {
    const auto refuse = [&](const std::string& fault) {
      throw Problem(422, "bad_cell",
                    cell_place(row.line, {row.is_unfinished ? row.cells.size() - 1 : layout_.width}) + fault);
    };
    if (row.is_unfinished) refuse("a quote opens here and never closes. Is the file cut off?");
    if (row.cells.size() <= layout_.width) return;
    refuse("this row has " + std::to_string(row.cells.size()) + " cells, and the " +
           (table_.has_header ? "header" : "first row") + " has " + std::to_string(layout_.width) + "." +
           (layout_.separator == ',' ? " Numbers with decimal commas need quotes, or semicolons between them."
                                     : " Make them agree."));
  }

  void survey(const Record& row) {
    check_shape(row);
    table_.lines.push_back(row.line);
    check_key_count(table_.lines.size(), options_.limits);
    if (table_.lines.size() * layout_.width > options_.limits.reply_numbers ||
        layout_.width == layout_.most_cells) {
      throw Problem(422, "too_much",
                    "The table has too many columns or cells. Remove some, or raise --max-components and "
                    "--max-reply-numbers.");
    }
    for (std::size_t place = 0; place < row.cells.size(); ++place)
      survey({row.line, place, row.cells[place]});
  }

  void survey(const Sighting& seen) {
    if (is_missing(seen.cell) || is_skipped(seen.place)) return;
    Survey& survey = surveys_[seen.place];
    if (is_numeric(seen.cell)) {
      ++survey.numbers;
      if (!sure_mark_ || !groups_digits_) note_marks(seen);
    } else if (const std::optional<ClockTime> time = read_clock(seen.cell)) {
      if (survey.times++ == 0) survey.first_time = time->notation;
    } else {
      ++survey.words;
    }
  }

  [[nodiscard]] bool is_skipped(std::size_t place) const {
    return !options_.headings.empty() && options_.headings[place] == "_";
  }

  /// "1,5" and "1.234,5" show the decimal mark. "1,234" could be either.
  void note_marks(const Sighting& seen) {
    const bool has_comma = seen.cell.find(',') != std::string_view::npos;
    const bool has_point = seen.cell.find('.') != std::string_view::npos;
    if (has_comma == has_point ? !has_comma : sure_mark_.has_value()) return;
    const bool by_point = cell_number(seen.cell, '.').has_value();
    const bool by_comma = cell_number(seen.cell, ',').has_value();
    if (by_point && by_comma && has_comma && !unclear_comma_) unclear_comma_ = seen;
    if (by_point == by_comma) return;
    if (!sure_mark_) sure_mark_ = by_point ? '.' : ',';
    groups_digits_ = groups_digits_ || (by_point ? has_comma : has_point);
  }

  [[noreturn]] void refuse_unclear(const Sighting& seen, const Table::Column& column) const {
    throw ambiguous_file("decimal",
                         cell_place(seen.line, column) + in_quotes(seen.cell) + " could be " +
                             number_text(*cell_number(seen.cell, '.')) + " or " +
                             number_text(*cell_number(seen.cell, ',')) +
                             ". Say which mark the decimals have: decimal=point or decimal=comma.");
  }

  void choose_decimal_mark() {
    const std::optional<char> known = options_.decimal ? options_.decimal : sure_mark_;
    if (!known && unclear_comma_ && layout_.separator != ';')
      refuse_unclear(*unclear_comma_, column_at(unclear_comma_->place));
    decimal_ = known.value_or(unclear_comma_ ? ',' : '.');
    if (known || !unclear_comma_) return;
    table_.warnings.push_back(
        {"assumed", "The comma in " + in_quotes(unclear_comma_->cell) +
                        " was read as a decimal mark. If it groups digits, set decimal=point."});
  }

  [[nodiscard]] Notation notation_of(const Survey& survey) const {
    // A number among this many times as many words is a note that happens to be one. A word among fewer is a
    // mistake, as is a word in a table's only row.
    constexpr std::size_t kWordsPerStrayNumber = 4;
    if (survey.times > survey.numbers && survey.times >= survey.words) return survey.first_time;
    const bool is_text = survey.words >= kWordsPerStrayNumber * survey.numbers && table_.lines.size() > 1;
    return is_text ? Notation::text : Notation::number;
  }

  void sort_columns() {
    const auto has_numbers = [](const Survey& survey) { return survey.numbers + survey.times > 0; };
    // With fewer than two such columns, words are more likely bad cells than notes.
    const bool may_have_notes = std::ranges::count_if(surveys_, has_numbers) > (options_.has_times ? 1 : 0);
    for (std::size_t place = 0; place < layout_.width; ++place) {
      const Survey& survey = surveys_[place];
      Table::Column column = column_at(place);
      if (!has_numbers(survey) && survey.words == 0) {
        if (!column.heading.empty() && !is_skipped(place))
          table_.warnings.push_back(
              {"dropped", "There are no numbers in " + column.title() + ", so it was left out."});
        continue;
      }
      column.notation = notation_of(survey);
      if (column.notation == Notation::text && !may_have_notes && !time_unit(column.heading))
        column.notation = Notation::number;
      if (column.notation != Notation::number) table_.warnings.push_back(column.left_out());
      (column.notation == Notation::number ? table_.columns : table_.others).push_back(std::move(column));
    }
  }

  void read_number(const Record& row, std::size_t index, Table::Column& column) const {
    const std::string_view cell = row.cell(column.place);
    const std::optional<double> value = cell.empty() ? kEmpty : cell_number(cell, decimal_);
    column.numbers.push_back(value.value_or(kEmpty));
    const char other = decimal_ == '.' ? ',' : '.';
    if (value) {
      const bool is_doubtful =
          !options_.decimal && !groups_digits_ && cell.find(other) != std::string_view::npos;
      if (is_doubtful && cell_number(cell, other)) refuse_unclear({row.line, column.place, cell}, column);
    } else if (!column.fault) {
      column.fault = {
          index, in_quotes(cell) +
                     (cell_number(cell, other)
                          ? " has a decimal " + std::string(kDecimalMarks.name_of(other)) +
                                ", but the file is read with a " +
                                std::string(kDecimalMarks.name_of(decimal_)) + ". Use one mark throughout."
                          : " is not a number. Put a plain number there, or remove the row.")};
    }
  }

  static void read_other(const Record& row, std::size_t index, Table::Column& column) {
    const std::string_view cell = row.cell(column.place);
    std::optional<ClockTime> time;
    if (column.notation != Notation::text) time = column.times.emplace_back(read_clock(cell));
    if (column.fault || (time && time->notation == column.notation)) return;
    column.fault = {index, in_quotes(cell) +
                               " is no time that is read. Write the whole column as numbers, as "
                               "2025-03-01T10:00:00, as 10:00:00.5 or as timecode."};
  }

  std::string_view text_;
  const Options& options_;
  Layout layout_;
  Table table_;
  std::vector<Survey> surveys_;
  std::optional<char> sure_mark_;
  std::optional<Sighting> unclear_comma_;
  bool groups_digits_ = false;
  char decimal_ = '.';
};

}  // namespace

std::string Table::Column::title() const {
  return "column " + std::to_string(place + 1) + (heading.empty() ? "" : " (" + in_quotes(heading) + ")");
}

Warning Table::Column::left_out() const {
  return {"dropped", "There " + std::string(notation == Notation::text ? "is text" : "are dates or times") +
                         " in " + title() + ", so it was left out."};
}

void Table::check(std::span<const Column* const> used) const {
  const Column* first = nullptr;
  for (const Column* column : used) {
    if (column->fault && (first == nullptr || column->fault->row < first->fault->row)) first = column;
  }
  if (first != nullptr) refuse_cell(first->fault->row, *first, first->fault->detail);
}

void Table::refuse_cell(std::size_t row, const Column& column, const std::string& fault) const {
  throw Problem(422, "bad_cell", cell_place(lines[row], column) + fault);
}

Table read_table(std::string_view text, const Parameters& parameters, const Limits& limits) {
  const std::optional<std::string> recoded = from_windows_1252(text);
  return TableReader(recoded ? *recoded : text, Options(parameters, limits)).run();
}

}  // namespace keyrail::table
