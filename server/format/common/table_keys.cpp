#include "format/common/table_keys.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "curve/base/number_text.hpp"
#include "model/read.hpp"

namespace keyrail::table {
namespace {

/// Keyrail's angles are degrees.
double factor_of(const FieldColumns& source, const Table::Column& column) {
  const bool is_angle =
      source.field == KeyField::euler || source.field == KeyField::roll || source.field == KeyField::fov;
  return is_angle && Label(column.heading).unit.starts_with("rad") ? 1 / kRadiansPerDegree : 1;
}

bool are_alike(const KeyPlan& plan, std::size_t a, std::size_t b) {
  const auto is_same = [&](const Table::Column* column) {
    return column->numbers[a] == column->numbers[b] ||
           (std::isnan(column->numbers[a]) && std::isnan(column->numbers[b]));
  };
  return std::ranges::all_of(
      plan.fields, [&](const FieldColumns& source) { return std::ranges::all_of(source.columns, is_same); });
}

/// In order of time, without rows that only repeat another.
std::vector<std::size_t> ordered_rows(const Table& table, const KeyPlan& plan) {
  const std::vector<double>& times = plan.time->numbers;
  std::vector<std::size_t> rows(times.size());
  std::iota(rows.begin(), rows.end(), 0);
  for (const std::size_t row : rows) {
    if (std::isnan(times[row]))
      table.refuse_cell(row, *plan.time, "the time is empty. Fill it in, or remove the row.");
  }
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return times[row]; });
  const auto repeats = [&](std::size_t earlier, std::size_t row) {
    if (times[earlier] != times[row]) return false;
    if (are_alike(plan, earlier, row)) return true;
    throw Problem(422, "duplicate_time",
                  "Line " + std::to_string(table.lines[row]) + ", " + plan.time->title() + ": " +
                      number_text(times[row]) + " is on line " + std::to_string(table.lines[earlier]) +
                      " already, with other values. Remove one of the rows.");
  };
  rows.erase(std::ranges::unique(rows, repeats).begin(), rows.end());
  return rows;
}

class KeyMaker {
 public:
  KeyMaker(const Table& table, const KeyPlan& plan) : table_(table), plan_(plan) {
    for (const FieldColumns& source : plan.fields) {
      for (const Table::Column* column : source.columns) factors_.push_back(factor_of(source, *column));
    }
  }

  const Key& key_of(std::size_t row) {
    key_.clear();
    key_.set_number(plan_.unit.is_frames ? KeyField::frame : KeyField::time,
                    plan_.time->numbers[row] / plan_.unit.a_second);
    const double* factor = factors_.data();
    for (const FieldColumns& source : plan_.fields) {
      numbers_.clear();
      for (const Table::Column* column : source.columns) numbers_.push_back(column->numbers[row] * *factor++);
      set_field(row, source);
    }
    return key_;
  }

 private:
  void set_field(std::size_t row, const FieldColumns& source) {
    const auto is_empty = [](double number) { return std::isnan(number); };
    if (plan_.may_skip_fields && std::ranges::all_of(numbers_, is_empty)) return;
    for (std::size_t c = 0; c < numbers_.size(); ++c) {
      if (std::isfinite(numbers_[c])) continue;
      table_.refuse_cell(row, *source.columns[c],
                         is_empty(numbers_[c]) ? "the cell is empty. Fill it in, or remove the row."
                                               : "the number is too large.");
    }
    if (source.is_array) {
      key_.set_array(source.field, numbers_);
    } else {
      key_.set_number(source.field, numbers_.front());
    }
  }

  const Table& table_;
  const KeyPlan& plan_;
  std::vector<double> factors_;
  std::vector<double> numbers_;
  Key key_;
};

}  // namespace

ParameterList table_parameters() {
  return {{"separator", "NAME", "Between a table's cells: comma, semicolon, tab, pipe or space"},
          {"decimal", "MARK", "A table's decimal mark: point or comma"}};
}

Checked with_rows(Document document, const Table& table, const KeyPlan& plan, const Limits& limits) {
  const std::vector<std::size_t> rows = ordered_rows(table, plan);
  KeyMaker maker(table, plan);
  PageWriter pages(document.keys.pages);
  for (const std::size_t row : rows) {
    const Key& key = maker.key_of(row);
    const double time = document.keys.time_of(key);
    if (!std::isfinite(time)) table.refuse_cell(row, *plan.time, "the time is too large.");
    pages.add(time, key);
  }
  pages.finish();

  // A table has lines and no pointers, so the line travels as the pointer and moves into the message.
  const Locator line_of = [&](const Setting& place) {
    return place.key ? Pointer("Line " + std::to_string(table.lines[rows[*place.key]]) + ": ") : Pointer();
  };
  try {
    Checked checked = check_document(std::move(document), line_of, limits);
    for (Warning& warning : checked.warnings)
      warning = {warning.code, warning.pointer.value_or("") + warning.detail};
    return checked;
  } catch (const Problem& problem) {
    const std::string place = problem.pointer().value_or("");
    throw Problem(problem.status(), problem.code(), (place.starts_with('/') ? "" : place) + problem.what());
  }
}

void set_axes(Document& document, const KeyPlan& plan, std::optional<Space> space, EulerOrder order) {
  if (space) document.header.set("space", json_string(kSpaces.name_of(*space)));
  if (std::ranges::find(plan.fields, KeyField::euler, &FieldColumns::field) == plan.fields.end()) return;
  if (space != Space::unity && space != Space::unreal)
    document.header.set("euler_order", json_string(kEulerOrders.name_of(order)));
  document.header.set("shortest", "true");
}

}  // namespace keyrail::table
