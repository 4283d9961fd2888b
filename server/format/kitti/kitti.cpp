#include "format/kitti/kitti.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "format/poses/pose_reading.hpp"
#include "format/poses/pose_writing.hpp"

namespace keyrail {
namespace {

using table::Table;

constexpr FrameRate kRate{10, 1};
constexpr std::size_t kThreeRows = 12;
constexpr std::size_t kFourRows = 16;

/// Where the matrix starts. Other data sets write its fourth row too. Empty if the width suits neither.
std::optional<std::size_t> matrix_start(const Table& table) {
  const std::size_t width = table.columns.size();
  if (width == kThreeRows || width == kThreeRows + 1) return width - kThreeRows;
  if (width != kFourRows && width != kFourRows + 1) return std::nullopt;
  const auto is_zero = [](const Table::Column& column) {
    return std::ranges::count(column.numbers, 0.0) == std::ssize(column.numbers);
  };
  return std::all_of(table.columns.end() - 4, table.columns.end() - 1, is_zero)
             ? std::optional(width - kFourRows)
             : std::nullopt;
}

bool recognises(Upload& file) {
  const Table* table = pose_table(file);
  if (table == nullptr || table->has_header) return false;
  const std::optional<std::size_t> start = matrix_start(*table);
  return start && holds_rotations(*table, *start);
}

Imported read_kitti(Upload& file, const ImportOptions& options) {
  const Table& table = file.table();
  const Parameters& given = options.parameters;
  const std::optional<std::size_t> start = matrix_start(table);
  if (!start) refuse_width(table, "perhaps a frame, and then the 12 numbers of a 3 by 4 matrix");
  // Fractions are seconds, and larger whole numbers are calendar times.
  constexpr double kLatestFrame = 1e9;
  const Table::Column& first = table.columns.front();
  const bool are_frames = std::ranges::all_of(
      first.numbers, [](double time) { return time == std::floor(time) && time < kLatestFrame; });
  std::vector<Warning> warnings;
  const table::KeyPlan plan{
      .times = *start == 0 ? counted_times(table, given, kRate, warnings)
                           : read_times(table, first, table::unit_named(are_frames ? "frames" : ""), given,
                                        warnings, kRate),
      .fields = matrix_pose(table, *start),
      .space = pose_space(given, Space::opencv_y_down, warnings)};
  return import_rows(table, plan, {}, std::move(warnings), options);
}

ExportedFile write_kitti(const ExportJob& job) {
  const PoseFrames frames(job, Space::opencv_y_down, kRate, kThreeRows);
  const auto write_row = [frames](std::string& out, std::size_t i) {
    append_numbers(out, matrix_rows(frames.pose(i)), " ");
    out += '\n';
  };
  ExportedFile file{section_pieces({{"", frames.size(), write_row}})};
  frames.warn_of_rate(file.warnings);
  return file;
}

}  // namespace

FileFormat kitti_format() {
  return {{"kitti", "a KITTI trajectory", ".kitti", "text/plain; charset=utf-8"},
          FormatReader{Clue::shape, recognises, read_kitti, pose_row_parameters()},
          FormatWriter{{Collection::cameras}, write_kitti, pose_frame_parameters(), StartTime::zero}};
}

}  // namespace keyrail
