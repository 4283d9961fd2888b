// Nuke's .chan, which trackers and Blender write too: frame tx ty tz rx ry rz, and perhaps a vertical fov.

#include <algorithm>
#include <utility>

#include "format/import_parts.hpp"
#include "format/table/table.hpp"

namespace keyrail::table {
namespace {

constexpr std::size_t kPoseColumns = 7;

bool has_chan_width(const Table& table) {
  return table.columns.size() == kPoseColumns || table.columns.size() == kPoseColumns + 1;
}

}  // namespace

FileFormat format_of(const Table& table) {
  const std::vector<double>& first = table.columns.front().numbers;
  const auto is_fraction = [](double frame) { return frame - std::floor(frame) > 0; };
  if (table.has_header || !has_chan_width(table) || std::ranges::any_of(first, is_fraction))
    return FileFormat::csv;
  if (table.separator == ' ' || table.separator == '\t') return FileFormat::chan;
  const auto skips = [](double frame, double next) { return next != frame + 1; };
  if (std::ranges::adjacent_find(first, skips) != first.end()) return FileFormat::csv;
  throw ambiguous_file(
      "format",
      "The rows could be a tracked camera's frames, or times and plain values. Say format=chan "
      "or format=csv.");
}

Checked read_chan(const Table& table, const ImportOptions& options) {
  if (!has_chan_width(table)) {
    throw Problem(
        422, "bad_cell",
        "Line " + std::to_string(table.lines.front()) + " has " + std::to_string(table.columns.size()) +
            " numbers. A row of a .chan has 7 or 8: frame tx ty tz rx ry rz, and perhaps a vertical fov.");
  }
  const Table::Column* c = table.columns.data();
  KeyPlan plan{c,
               {.is_frames = true},
               {{KeyField::position, {c + 1, c + 2, c + 3}}, {KeyField::euler, {c + 4, c + 5, c + 6}}}};
  if (table.columns.size() > kPoseColumns) plan.fields.push_back({KeyField::fov, {c + kPoseColumns}, false});

  Document camera{Collection::cameras, {{{"interpolation", json_string("linear")}}}};
  set_frame_rate(camera, options.rate.value_or(FrameRate{}));
  set_axes(camera, plan, options.space, options.euler_order.value_or(EulerOrder::zxy));
  return with_rows(std::move(camera), table, plan, options.limits);
}

}  // namespace keyrail::table
