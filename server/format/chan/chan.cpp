#include "format/chan/chan.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "format/common/frames.hpp"
#include "format/common/table_keys.hpp"

namespace keyrail {
namespace {

using table::Table;

constexpr std::size_t kPoseColumns = 7;

bool has_chan_width(const Table& table) {
  return table.columns.size() == kPoseColumns || table.columns.size() == kPoseColumns + 1;
}

bool recognises(Upload& file) {
  if (file.text().empty() || file.is_json()) return false;
  const Table& table = file.table();
  const std::vector<double>& first = table.columns.front().numbers;
  const auto is_fraction = [](double frame) { return frame - std::floor(frame) > 0; };
  if (table.has_header || !has_chan_width(table) || std::ranges::any_of(first, is_fraction)) return false;
  if (table.separator == ' ' || table.separator == '\t') return true;
  const auto skips = [](double frame, double next) { return next != frame + 1; };
  if (std::ranges::adjacent_find(first, skips) != first.end()) return false;
  throw ambiguous_file("format",
                       "The rows could be a tracked camera's frames, or times and plain values. Say "
                       "format=chan or format=csv.");
}

Imported read_chan(Upload& file, const ImportOptions& options) {
  const Table& table = file.table();
  const Parameters& given = options.parameters;
  if (!has_chan_width(table)) {
    throw Problem(
        422, "bad_cell",
        "Line " + std::to_string(table.lines.front()) + " has " + std::to_string(table.columns.size()) +
            " numbers. A row of a .chan has 7 or 8: frame tx ty tz rx ry rz, and perhaps a vertical fov.");
  }
  const Table::Column* c = table.columns.data();
  table::KeyPlan plan{
      c,
      {.is_frames = true},
      {{KeyField::position, {c + 1, c + 2, c + 3}}, {KeyField::euler, {c + 4, c + 5, c + 6}}}};
  if (table.columns.size() > kPoseColumns) plan.fields.push_back({KeyField::fov, {c + kPoseColumns}, false});

  Document camera{Collection::cameras, {{{"interpolation", json_string("linear")}}}};
  set_frame_rate(camera, given.frame_rate("fps").value_or(FrameRate{}));
  set_axes(camera, plan, given.choice("space", kSpaces),
           given.choice("euler_order", kEulerOrders).value_or(EulerOrder::zxy));
  return single_document(with_rows(std::move(camera), table, plan, options.limits), table.warnings, options);
}

ExportedFile write_chan(const ExportJob& job) {
  // A .chan does not record its rate, so the default is the one that a reader will assume.
  const Frames frames(job, FrameRate{}, kPoseColumns + 1);
  const Space space = job.parameters.choice("space", kSpaces).value_or(Space::gltf);
  const EulerAxes axes =
      euler_axes(space, job.parameters.choice("euler_order", kEulerOrders).value_or(EulerOrder::zxy));
  auto write_row = [frames, space, axes, camera = job.model.camera(), excerpt = job.excerpt,
                    angles = Vec3(0)](std::string& out, std::size_t i) mutable {
    const double time = frames.time(i);
    const Pose pose = excerpt.pose(*camera, time, space);
    angles = i == 0 ? axes.angles(pose.rotation) : axes.angles_near(pose.rotation, angles);
    const Vec3& at = pose.position;
    out.append(std::to_string(std::llround(frames.number(i)))) += '\t';
    append_numbers(out, std::array{at.x, at.y, at.z, angles.x, angles.y, angles.z, camera->fov(time)}, "\t");
    out += '\n';
  };
  ExportedFile file{section_pieces({{"", frames.size(), write_row}})};
  warn_of_unrecorded_rate(job, frames, file.warnings);
  return file;
}

}  // namespace

FileFormat chan_format() {
  const ParameterList axes{kSpaceParameter, kEulerOrderParameter};
  return {{"chan", "a .chan", ".chan", "text/plain; charset=utf-8"},
          FormatReader{Clue::shape, recognises, read_chan,
                       ParameterList{kFpsParameter} + axes + table::table_parameters() + reduce_parameters()},
          FormatWriter{{Collection::cameras},
                       write_chan,
                       frame_parameters() + axes,
                       StartTime::within_a_day,
                       {.field_of_view = true}}};
}

}  // namespace keyrail
