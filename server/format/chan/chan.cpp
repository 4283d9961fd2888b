#include "format/chan/chan.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "format/common/frames.hpp"
#include "format/common/lens_parameters.hpp"
#include "format/common/table_keys.hpp"

namespace keyrail {
namespace {

using table::Table;

constexpr std::size_t kPoseColumns = 7;

/// What the eighth column is. Nuke and Blender write the first, and some trackers the others.
constexpr auto kLenses = choices<KeyField>({{"fov", KeyField::fov},
                                            {"horizontal_fov", KeyField::horizontal_fov},
                                            {"focal_length", KeyField::focal_length}});

bool has_chan_width(const Table& table) {
  return table.columns.size() == kPoseColumns || table.columns.size() == kPoseColumns + 1;
}

bool recognises(Upload& file) {
  if (file.text().empty() || file.is_json()) return false;
  for (const std::string_view for_csv : {"time_column", "time_unit", "value_columns"}) {
    if (file.parameters().has(for_csv)) return false;
  }
  const Table& table = file.table();
  const std::vector<double>& first = table.columns.front().numbers;
  // Larger whole numbers are calendar times.
  constexpr double kLatestFrame = 1e9;
  const auto is_no_frame = [](double frame) { return frame - std::floor(frame) > 0 || frame > kLatestFrame; };
  if (table.has_header || !table.others.empty() || !has_chan_width(table) ||
      std::ranges::any_of(first, is_no_frame))
    return false;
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
  std::vector<Warning> warnings = table.warnings;
  table::KeyPlan plan{
      .times = read_times(table, *c, table::unit_named("frames"), given, warnings, FrameRate{}),
      .fields = {{KeyField::position, {c + 1, c + 2, c + 3}}, {KeyField::euler, {c + 4, c + 5, c + 6}}},
      .space = given.choice("space", kSpaces),
      .euler_order = given.choice("euler_order", kEulerOrders).value_or(EulerOrder::zxy)};
  std::optional<KeyField> lens;
  if (table.columns.size() > kPoseColumns) {
    lens = given.choice("lens", kLenses).value_or(KeyField::fov);
    plan.fields.push_back({*lens, {c + kPoseColumns}, false});
  }
  warn_of_conventions(plan, true, given, warnings);
  if (lens && !given.has("lens")) {
    warnings.push_back({"assumed",
                        "The last column was taken for the vertical field of view. For another, set "
                        "lens=horizontal_fov or lens=focal_length."});
  }
  Document camera{Collection::cameras, {{{"interpolation", json_string("linear")}}}};
  set_lens_constants(camera, lens, given, warnings);
  return single_document(with_rows(std::move(camera), table, plan, options), std::move(warnings), options);
}

ExportedFile write_chan(const ExportJob& job) {
  // A .chan does not record its rate, so the default is the one that a reader will assume.
  const ExportFrames frames(job, FrameRate{}, kPoseColumns + 1);
  const Space space = job.parameters.choice("space", kSpaces).value_or(Space::gltf);
  const EulerAxes axes =
      euler_axes(space, job.parameters.choice("euler_order", kEulerOrders).value_or(EulerOrder::zxy));
  const auto lens_at = [camera = job.model.camera(), lens = job.parameters.choice("lens", kLenses),
                        sensor = read_sensor(job.parameters, job.model.camera()->sensor())](double time) {
    if (lens == KeyField::focal_length) return camera->focal_length(time, sensor);
    return lens == KeyField::horizontal_fov ? camera->horizontal_fov(time) : camera->fov(time);
  };
  auto write_row = [frames, lens_at, space, axes, camera = job.model.camera(), excerpt = job.excerpt,
                    angles = Vec3(0)](std::string& out, std::size_t i) mutable {
    const double time = frames.time(i);
    const Pose pose = excerpt.pose(*camera, time, space);
    angles = i == 0 ? axes.angles(pose.rotation) : axes.angles_near(pose.rotation, angles);
    const Vec3& at = pose.position;
    out.append(std::to_string(std::llround(frames.number(i)))) += '\t';
    append_numbers(out, std::array{at.x, at.y, at.z, angles.x, angles.y, angles.z, lens_at(time)}, "\t");
    out += '\n';
  };
  ExportedFile file{section_pieces({{"", frames.size(), write_row}})};
  warn_of_unrecorded_rate(job, frames, file.warnings);
  return file;
}

}  // namespace

FileFormat chan_format() {
  const ParameterList both =
      ParameterList{
          kSpaceParameter,
          kEulerOrderParameter,
          {"lens", "WHAT", "A .chan's eighth column: fov (the default), horizontal_fov or focal_length"}} +
      sensor_parameters();
  return {{"chan", "a .chan", ".chan", "text/plain; charset=utf-8"},
          FormatReader{
              Clue::shape, recognises, read_chan,
              both + ParameterList{kAspectParameter, table::kAngleUnitParameter, table::kInvertParameter} +
                  table::time_parameters() + table::table_parameters() + reduce_parameters()},
          FormatWriter{{Collection::cameras},
                       write_chan,
                       frame_parameters() + both,
                       StartTime::within_a_day,
                       {.field_of_view = true}}};
}

}  // namespace keyrail
