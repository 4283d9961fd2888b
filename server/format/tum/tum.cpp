#include "format/tum/tum.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <utility>

#include "format/poses/pose_reading.hpp"
#include "format/poses/pose_writing.hpp"

namespace keyrail {
namespace {

using table::Table;

constexpr std::size_t kPoseColumns = 7;

std::size_t first_pose_column(const Table& table) { return table.columns.size() > kPoseColumns ? 1 : 0; }

/// A table with other headings, or with the separators of a spreadsheet, is a CSV.
bool is_headed_so(const Table& table) {
  constexpr std::array<std::string_view, kPoseColumns> kNames{"x", "y", "z", "qx", "qy", "qz", "qw"};
  const std::size_t first = first_pose_column(table);
  for (std::size_t i = 0; i < kPoseColumns; ++i) {
    std::string name = table::Label(table.columns[first + i].heading).name;
    if (i < 3 && (name.starts_with('t') || name.starts_with('p'))) name.erase(0, 1);
    if (name != kNames[i]) return false;
  }
  // Covariances may follow the pose, but a lens makes the table a CSV.
  const auto is_covariance = [](const Table::Column& column) {
    return !column.heading.empty() && std::isdigit(static_cast<unsigned char>(column.heading.back())) != 0;
  };
  return std::all_of(table.columns.begin() + static_cast<std::ptrdiff_t>(first + kPoseColumns),
                     table.columns.end(), is_covariance) &&
         (table.separator == ' ' || (table.separator == '\t' && table.columns[first].heading == "tx"));
}

/// Most, since a tracker may write zeros where it was lost.
bool has_unit_quaternions(const Table& table) {
  constexpr double kRounding = 0.01;
  const Table::Column* q = &table.columns[first_pose_column(table) + 3];
  std::size_t good = 0;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    const double length =
        norm(std::array{q[0].numbers[row], q[1].numbers[row], q[2].numbers[row], q[3].numbers[row]});
    if (std::abs(length - 1) < kRounding) ++good;
  }
  return 2 * good > table.lines.size();
}

bool recognises(Upload& file) {
  const Table* table = pose_table(file);
  if (table == nullptr || table->columns.size() < kPoseColumns) return false;
  if (table->has_header) return is_headed_so(*table);
  if (table->columns.size() > kPoseColumns + 1 || !has_unit_quaternions(*table)) return false;
  // Seven columns that start with frame numbers are a .chan whose camera is unturned at z = 1.
  const std::vector<double>& first = table->columns.front().numbers;
  const auto skips = [](double frame, double next) { return next != frame + 1; };
  const bool is_unturned = std::all_of(table->columns.end() - 3, table->columns.end(),
                                       [](const Table::Column& angle) { return angle.numbers.front() == 0; });
  return table->columns.size() > kPoseColumns || !is_unturned ||
         std::ranges::adjacent_find(first, skips) != first.end();
}

Imported read_tum(Upload& file, const ImportOptions& options) {
  const Table& table = file.table();
  const Parameters& given = options.parameters;
  const std::size_t width = table.columns.size();
  if (width < kPoseColumns || (width > kPoseColumns + 1 && !table.has_header))
    refuse_width(table, "[time] x y z qx qy qz qw");
  const Table::Column& time = table.columns.front();
  const Table::Column* c = &time + first_pose_column(table);
  std::vector<Warning> warnings;
  table::TimeUnit unit = table::assumed_time_unit(time.heading);
  const auto is_whole = [](double number) { return number == std::floor(number); };
  if (!unit.is_stated && given.has("fps")) unit.is_frames = std::ranges::all_of(time.numbers, is_whole);
  const table::KeyPlan plan{
      .times = c == &time ? counted_times(table, given, FrameRate{}, warnings)
                          : read_times(table, time, unit, given, warnings),
      .fields = {{KeyField::position, {c, c + 1, c + 2}}, {KeyField::rotation, {c + 3, c + 4, c + 5, c + 6}}},
      .space = pose_space(given, Space::opencv_z_up, warnings)};
  if (!table.has_header && !given.has("format")) {
    warnings.push_back(
        {"assumed",
         "The rows were read as TUM poses: camera to world, with the quaternion's w last. "
         "For another order, name the columns with columns=. For world to camera, set invert=true."});
  }
  if (width > kPoseColumns + 1)
    warnings.push_back({"dropped", "The columns after the quaternion were left out."});
  return import_rows(table, plan, {}, std::move(warnings), options);
}

ExportedFile write_tum(const ExportJob& job) {
  const PoseFrames frames(job, Space::opencv_z_up, FrameRate{}, kPoseColumns + 1);
  auto write_row = [frames, q = identity_rotation()](std::string& out, std::size_t i) mutable {
    const Pose pose = frames.pose(i);
    const Vec3& at = pose.position;
    q = aligned(pose.rotation, q);
    append_numbers(out, std::array{frames.time(i), at.x, at.y, at.z, q.x, q.y, q.z, q.w}, " ");
    out += '\n';
  };
  return {section_pieces({{"# timestamp tx ty tz qx qy qz qw\n", frames.size(), write_row}})};
}

}  // namespace

FileFormat tum_format() {
  return {{"tum", "a TUM trajectory", ".tum", "text/plain; charset=utf-8"},
          FormatReader{Clue::shape, recognises, read_tum, pose_row_parameters()},
          FormatWriter{{Collection::cameras}, write_tum, pose_frame_parameters(), StartTime::any}};
}

}  // namespace keyrail
