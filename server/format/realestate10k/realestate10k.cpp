#include "format/realestate10k/realestate10k.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "document/change/build.hpp"
#include "format/poses/pose_reading.hpp"
#include "format/poses/pose_writing.hpp"

namespace keyrail {
namespace {

using table::Table;

constexpr std::size_t kColumns = 19;
constexpr std::size_t kMatrixStart = 7;

bool recognises(Upload& file) {
  const Table* table = pose_table(file);
  return table != nullptr && !table->has_header && table->columns.size() == kColumns &&
         holds_rotations(*table, kMatrixStart);
}

/// The lens of each row, in a camera's terms.
struct LensColumns {
  Table::Column fov;
  std::array<Table::Column, 2> shift;
  double aspect = 0;
  bool is_shifted = false;
};

LensColumns read_lenses(const Table& table, std::vector<Warning>& warnings) {
  const Table::Column* c = table.columns.data();
  LensColumns columns{{2}, {{{3}, {4}}}};
  bool is_one_shape = true;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    const Pinhole lens{1, 1, c[1].numbers[row], c[2].numbers[row], c[3].numbers[row], c[4].numbers[row]};
    // In pixels, the centre of a picture would be in the hundreds.
    constexpr double kFarthestCentre = 10;
    if (!lens.is_valid() || std::max(std::abs(lens.cx), std::abs(lens.cy)) > kFarthestCentre)
      table.refuse_cell(
          row, c[1], "this is no lens. Give fx, fy, cx and cy as shares of the picture's width and height.");
    if (row == 0) columns.aspect = lens.aspect();
    is_one_shape = is_one_shape && is_same_aspect(lens.aspect(), columns.aspect);
    columns.is_shifted = columns.is_shifted || lens.shift() != std::array{0.0, 0.0};
    columns.fov.numbers.push_back(lens.fov());
    for (std::size_t axis = 0; axis < 2; ++axis) columns.shift[axis].numbers.push_back(lens.shift()[axis]);
  }
  if (!is_one_shape) warnings.push_back(lost_aspects());
  return columns;
}

Imported read_rows(Upload& file, const ImportOptions& options) {
  const Table& table = file.table();
  const Parameters& given = options.parameters;
  if (table.columns.size() != kColumns)
    refuse_width(table, "a time, fx fy cx cy, two zeros, and the 12 numbers of a 3 by 4 matrix");
  std::vector<Warning> warnings;
  const LensColumns lens = read_lenses(table, warnings);
  // Paths that were made for a video model often have 0 for every time, or count their frames there.
  const std::vector<double>& times = table.columns.front().numbers;
  const auto is_later = [](double time, double next) { return std::abs(next - time) > 1; };
  const bool has_times = times.size() == 1 || given.has("time_unit") ||
                         std::ranges::adjacent_find(times, is_later) != times.end();
  table::KeyPlan plan{
      .times = has_times ? read_times(table, table.columns.front(), table::unit_named("us"), given, warnings)
                         : counted_times(table, given, FrameRate{}, warnings),
      .fields = matrix_pose(table, kMatrixStart),
      .is_world_to_camera = true,
      .space = pose_space(given, Space::opencv_y_down, warnings)};
  plan.fields.push_back({KeyField::fov, {&lens.fov}, false});
  if (lens.is_shifted) plan.fields.push_back({KeyField::shift, {lens.shift.data(), &lens.shift[1]}});
  return import_rows(table, plan, {{{"aspect", json_number(lens.aspect)}}}, std::move(warnings), options);
}

ExportedFile write_rows(const ExportJob& job) {
  const PoseFrames frames(job, Space::opencv_y_down, FrameRate{}, kColumns);
  const auto write_row = [frames](std::string& out, std::size_t i) {
    constexpr double kMicroseconds = 1e6;
    const Pinhole lens = Pinhole::of(frames.frustum(i), 1, 1);
    // Readers parse the time as an integer, so it must have no exponent.
    out.append(std::to_string(std::llround(frames.time(i) * kMicroseconds))) += ' ';
    append_numbers(out, std::array{lens.fx, lens.fy, lens.cx, lens.cy, 0.0, 0.0}, " ");
    out += ' ';
    append_numbers(out, matrix_rows(frames.inverse_pose(i)), " ");
    out += '\n';
  };
  constexpr double kLatestSeconds = 1e12;
  if (std::max(std::abs(frames.time(0)), std::abs(frames.time(frames.size() - 1))) > kLatestSeconds)
    throw Problem::in_query("bad_parameter", "start",
                            "The times are too large to count in microseconds. Set start=0.");
  // Readers skip the first line, which in the data set is a video's address.
  return {section_pieces({{"keyrail:camera?v=" + std::string(job.id) + '\n', frames.size(), write_row}})};
}

}  // namespace

FileFormat realestate10k_format() {
  return {{"realestate10k", "a RealEstate10K clip", ".realestate10k.txt", "text/plain; charset=utf-8"},
          FormatReader{Clue::shape, recognises, read_rows, pose_row_parameters()},
          FormatWriter{{Collection::cameras},
                       write_rows,
                       pose_frame_parameters(),
                       StartTime::any,
                       {.field_of_view = true, .shift = true}}};
}

}  // namespace keyrail
