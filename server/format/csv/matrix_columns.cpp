// Cameras whose rows are matrices: matrix_0 to matrix_15, m00 to m33, or r11 to r33 beside a position.

#include <algorithm>
#include <array>
#include <map>

#include "format/csv/columns.hpp"

namespace keyrail::table {
namespace {

/// By row and column. Null where the table has none.
using Cells = std::array<std::array<const Table::Column*, 4>, 4>;
using ByName = std::map<std::string, const Table::Column*>;

template <class Name>
Cells cells_named(const ByName& columns, const Name& name) {
  Cells cells{};
  for (std::size_t i = 0; i < Matrix{}.size(); ++i) {
    const auto found = columns.find(name(i / 4, i % 4));
    if (found != columns.end()) cells[i / 4][i % 4] = found->second;
  }
  return cells;
}

bool has_axes(const Cells& cells) {
  return std::all_of(cells.begin(), cells.begin() + 3, [](const auto& row) {
    return row[0] != nullptr && row[1] != nullptr && row[2] != nullptr;
  });
}

std::optional<Cells> find_cells(const Columns& columns) {
  ByName by_name;
  for (const Table::Column* column : columns) by_name.emplace(name_of(column), column);
  const Cells own = cells_named(by_name, [](std::size_t row, std::size_t column) {
    return "matrix" + std::to_string(4 * column + row);
  });
  if (has_axes(own)) return own;
  for (const char* stem : {"m", "r"}) {
    for (const std::size_t first : {0, 1}) {
      const Cells cells = cells_named(by_name, [&](std::size_t row, std::size_t column) {
        return stem + std::to_string(first + row) + std::to_string(first + column);
      });
      if (has_axes(cells)) return cells;
    }
  }
  return std::nullopt;
}

bool is_used(const Table::Column* cell) {
  return cell != nullptr &&
         std::ranges::any_of(cell->numbers, [](double number) { return std::abs(number) > 0; });
}

}  // namespace

std::vector<FieldColumns> matrix_fields(const Columns& columns, std::vector<Warning>& warnings) {
  const std::optional<Cells> found = find_cells(columns);
  if (!found) return {};
  const Cells& cells = *found;
  const bool is_transposed = is_used(cells[3][0]) || is_used(cells[3][1]) || is_used(cells[3][2]);
  const auto cell = [&](std::size_t row, std::size_t column) {
    return is_transposed ? cells[column][row] : cells[row][column];
  };
  // With numbers in both its last row and its last column, it is a projection or no transform at all.
  if (is_used(cell(3, 0)) || is_used(cell(3, 1)) || is_used(cell(3, 2))) return {};
  if (is_transposed)
    warnings.push_back({"assumed", "The matrix has its translation in the last row, so it was transposed."});
  FieldColumns position{KeyField::position, {cell(0, 3), cell(1, 3), cell(2, 3)}};
  if (std::ranges::count(position.columns, nullptr) > 0) position.columns.clear();
  FieldColumns axes{KeyField::rotation};
  for (std::size_t column = 0; column < 3; ++column)
    axes.columns.insert(axes.columns.end(), {cell(0, column), cell(1, column), cell(2, column)});
  return {position, axes};
}

}  // namespace keyrail::table
