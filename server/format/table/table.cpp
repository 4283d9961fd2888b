// Reads a table's cells as numbers.

#include "format/table/table.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "curve/base/number_text.hpp"
#include "format/base/refusals.hpp"

namespace keyrail::table {
namespace {

constexpr double kEmpty = std::numeric_limits<double>::quiet_NaN();

std::string cell_place(std::size_t line, const Table::Column& column) {
  return "Line " + std::to_string(line) + ", " + column.title() + ": ";
}

class TableReader {
 public:
  TableReader(std::string_view text, const Options& options)
      : text_(text), options_(options), layout_(find_layout(text, options)), surveys_(layout_.width) {
    table_.separator = layout_.separator;
    table_.has_header = !layout_.headings.empty();
    for (std::size_t place = 0; place < layout_.width; ++place)
      table_.columns.push_back({place, table_.has_header ? layout_.headings[place] : ""});
  }

  Table run() && {
    for_each_row([&](const Record& row) { survey(row); });
    choose_decimal_mark();
    drop_columns_without_numbers(table_.warnings);
    for (Table::Column& column : table_.columns) column.numbers.reserve(table_.lines.size());
    for_each_row([&](const Record& row) {
      for (Table::Column& column : table_.columns) column.numbers.push_back(number(row, column));
    });
    if (table_.columns.size() < 2 || table_.lines.empty())
      throw Problem(422, "nothing_to_import",
                    "The table needs a column of times and at least one of values.");
    return std::move(table_);
  }

 private:
  struct Survey {
    bool has_words = false;
    bool has_numbers = false;
  };
  struct Sighting {
    std::size_t line = 0;
    std::size_t place = 0;
    std::string_view cell;
  };

  template <class Visit>
  void for_each_row(const Visit& visit) const {
    RecordReader reader = layout_.reader(text_);
    std::vector<std::string_view> header;
    for (Record row; reader.next(row);) {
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
    for (std::size_t place = 0; place < row.cells.size(); ++place) {
      const std::string_view cell = row.cells[place];
      if (cell.empty()) continue;
      const bool has_digits = cell.find_first_of("0123456789") < kSymbolBytes && !starts_with_letter(cell);
      (has_digits ? surveys_[place].has_numbers : surveys_[place].has_words) = true;
      if (has_digits && (!sure_mark_ || !groups_digits_)) note_marks({row.line, place, cell});
    }
  }

  /// Room for a sign, a bracket or a currency before a number that is then refused, rather than passed over.
  static constexpr std::size_t kSymbolBytes = 8;
  static bool starts_with_letter(std::string_view cell) {
    return (cell.front() >= 'a' && cell.front() <= 'z') || (cell.front() >= 'A' && cell.front() <= 'Z');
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
      refuse_unclear(*unclear_comma_, table_.columns[unclear_comma_->place]);
    decimal_ = known.value_or(unclear_comma_ ? ',' : '.');
  }

  /// Notes and empty columns. A single row of words, or a table of nothing else, is more likely a mistake.
  void drop_columns_without_numbers(std::vector<Warning>& warnings) {
    const bool may_have_notes = table_.has_header && table_.lines.size() > 1 &&
                                std::ranges::count(surveys_, true, &Survey::has_numbers) > 1;
    std::erase_if(table_.columns, [&](const Table::Column& column) {
      const Survey& survey = surveys_[column.place];
      if (survey.has_numbers || (survey.has_words && (!may_have_notes || time_unit(column.heading))))
        return false;
      if (survey.has_words || !column.heading.empty())
        warnings.push_back(
            {"dropped", "There are no numbers in " + column.title() + ", so it was left out."});
      return true;
    });
  }

  [[nodiscard]] double number(const Record& row, const Table::Column& column) const {
    const std::string_view cell = row.cell(column.place);
    if (cell.empty()) return kEmpty;
    const char other = decimal_ == '.' ? ',' : '.';
    const std::optional<double> value = cell_number(cell, decimal_);
    if (value) {
      const bool is_doubtful =
          !options_.decimal && !groups_digits_ && cell.find(other) != std::string_view::npos;
      if (is_doubtful && cell_number(cell, other)) refuse_unclear({row.line, column.place, cell}, column);
      return *value;
    }
    throw Problem(422, "bad_cell",
                  cell_place(row.line, column) + in_quotes(cell) +
                      (cell_number(cell, other)
                           ? " has a decimal " + std::string(kDecimalMarks.name_of(other)) +
                                 ", but the file is read with a " +
                                 std::string(kDecimalMarks.name_of(decimal_)) + ". Use one mark throughout."
                           : " is not a number. Put a plain number there, or remove the row."));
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

void Table::refuse_cell(std::size_t row, const Column& column, const std::string& fault) const {
  throw Problem(422, "bad_cell", cell_place(lines[row], column) + fault);
}

Table read_table(std::string_view text, const Parameters& parameters, const Limits& limits) {
  const std::optional<std::string> recoded = from_windows_1252(text);
  return TableReader(recoded ? *recoded : text, Options(parameters, limits)).run();
}

}  // namespace keyrail::table
