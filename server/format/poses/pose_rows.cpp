// Pose files with a row per pose.

#include <algorithm>
#include <cmath>
#include <utility>

#include "format/poses/pose_reading.hpp"

namespace keyrail {

Space pose_space(const Parameters& parameters, Space assumed, std::vector<Warning>& warnings) {
  if (const std::optional<Space> given = parameters.choice("space", kSpaces)) return *given;
  const Vec3 up = up_of(assumed);
  const std::string axis = std::string(up.y + up.z < 0 ? "-" : "+") + (up.z != 0 ? 'Z' : 'Y');
  warnings.push_back({"assumed", "The file does not say which way is up. It was taken to be " + axis +
                                     ", as in the space " + in_quotes(kSpaces.name_of(assumed)) +
                                     ". For other axes, set space."});
  return assumed;
}

const table::Table* pose_table(Upload& file) {
  if (file.text().empty() || file.is_json()) return nullptr;
  for (const std::string_view for_csv : {"kind", "columns", "value_columns", "time_column"}) {
    if (file.parameters().has(for_csv)) return nullptr;
  }
  return file.table().others.empty() ? &file.table() : nullptr;
}

std::vector<table::FieldColumns> matrix_pose(const table::Table& table, std::size_t first) {
  const table::Table::Column* m = &table.columns[first];
  return {{KeyField::position, {m + 3, m + 7, m + 11}},
          {KeyField::rotation, {m, m + 4, m + 8, m + 1, m + 5, m + 9, m + 2, m + 6, m + 10}}};
}

bool holds_rotations(const table::Table& table, std::size_t first) {
  constexpr double kMostSkew = 0.02;
  std::size_t good = 0;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    const auto axis = [&](std::size_t i) {
      const auto cell = [&](std::size_t line) { return table.columns[first + 4 * line + i].numbers[row]; };
      return Vec3(cell(0), cell(1), cell(2));
    };
    const double scale = glm::length(axis(0));
    const Vec3 off = glm::cross(axis(0), axis(1)) / scale - axis(2);
    if (glm::length(off) + std::abs(glm::length(axis(1)) - scale) + std::abs(glm::length(axis(2)) - scale) <
        kMostSkew * scale)
      ++good;
  }
  return 2 * good > table.lines.size();
}

ParameterList pose_row_parameters() {
  return ParameterList{kSpaceParameter, table::kInvertParameter} + table::time_parameters() +
         table::table_parameters() + reduce_parameters();
}

Imported import_rows(const table::Table& table, const table::KeyPlan& plan, Header constants,
                     std::vector<Warning> warnings, const ImportOptions& options) {
  constants.set("interpolation", json_string("linear"));
  warnings.insert(warnings.end(), table.warnings.begin(), table.warnings.end());
  return single_document(with_rows({Collection::cameras, std::move(constants)}, table, plan, options),
                         std::move(warnings), options);
}

void refuse_width(const table::Table& table, std::string_view row) {
  throw Problem(422, "bad_cell",
                "Line " + std::to_string(table.lines.front()) + " has " +
                    std::to_string(table.columns.size()) + " numbers. A row of this format is " +
                    std::string(row) + ".");
}

}  // namespace keyrail
