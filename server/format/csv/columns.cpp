#include "format/csv/columns.hpp"

#include <algorithm>
#include <utility>

#include "format/common/reading.hpp"

namespace keyrail::table {
namespace {

using Names = std::initializer_list<std::string_view>;

constexpr std::string_view kAxes = "xyzw";

Columns named(const Columns& columns, Names names) {
  const auto is_named = [&](const Table::Column* column) {
    return std::ranges::find(names, name_of(column)) != names.end();
  };
  const auto found = std::ranges::find_if(columns, is_named);
  if (found == columns.end()) return {};
  if (const auto again = std::find_if(found + 1, columns.end(), is_named); again != columns.end()) {
    throw ambiguous_file(
        "kind", "Both " + (*found)->title() + " and " + (*again)->title() +
                    " name the same thing. Remove one, or read the columns as they stand with kind=value.");
  }
  return {*found};
}

/// The columns headed by the first of the stems that has any: x, y, z and w as far as they go without a gap.
Columns components(const Columns& columns, Names stems) {
  for (const std::string_view stem : stems) {
    Columns found;
    for (const char axis : kAxes) {
      const Columns one = named(columns, {std::string(stem) + axis, axis + std::string(stem)});
      if (one.empty()) break;
      found.push_back(one.front());
    }
    if (!found.empty()) return found;
  }
  return {};
}

/// A quaternion, or angles. Empty if the headings name neither.
FieldColumns orientation(const Columns& columns) {
  Columns found = components(
      columns, {"rotation", "quaternion", "quat", "q", "orientation", "rotate", "rot", "r", "qrs"});
  if (found.size() == 4) return {KeyField::rotation, std::move(found)};
  if (found.size() != 3) found = components(columns, {"euler"});
  return {KeyField::euler, found.size() == 3 ? std::move(found) : Columns{}};
}

/// Tools disagree about what these three mean, so they are read only in a space that defines them.
FieldColumns rotator(const Columns& columns, const CsvOptions& options) {
  const Columns roll = named(columns, {"roll"});
  const Columns pitch = named(columns, {"pitch"});
  const Columns yaw = named(columns, {"yaw"});
  if (roll.empty() || pitch.empty() || yaw.empty()) return {};
  if (options.space == Space::unreal) return {KeyField::euler, {roll[0], pitch[0], yaw[0]}};
  if (options.space == Space::unity) return {KeyField::euler, {pitch[0], yaw[0], roll[0]}};
  throw ambiguous_file(
      "space",
      "Tools disagree about the axes of roll, pitch and yaw. Say space=unreal or space=unity, "
      "or head them euler_x, euler_y and euler_z, or read plain numbers with kind=value.");
}

/// The first of these that there is. Samples of a perspective camera have an ortho_height of 0.
FieldColumns zoom(const Columns& columns, const CsvOptions& options) {
  const Columns height = named(columns, {"orthoheight"});
  if (!height.empty() && std::ranges::any_of(height[0]->numbers, [](double size) { return size > 0; }))
    return {KeyField::ortho_height, height, false};
  const KeyField engines = options.space == Space::unreal ? KeyField::horizontal_fov : KeyField::fov;
  for (const FieldColumns& source :
       {FieldColumns{KeyField::fov, named(columns, {"fov", "vfov", "yfov", "fovy", "verticalfov"}), false},
        {engines, named(columns, {"fieldofview"}), false},
        {KeyField::horizontal_fov, named(columns, {"horizontalfov", "hfov", "xfov", "fovx"}), false},
        {KeyField::focal_length, named(columns, {"focallength", "focal"}), false}}) {
    if (!source.columns.empty()) return source;
  }
  return {};
}

/// Adds to a matrix's position and rotation, or to a position alone.
void add_aim_and_lens(const Columns& columns, const CsvOptions& options, std::vector<FieldColumns>& fields) {
  const auto add = [&](FieldColumns source) {
    if (source.columns.empty()) return false;
    fields.push_back(std::move(source));
    return true;
  };
  const bool is_rotator = fields.size() == 1 && !add(orientation(columns)) && add(rotator(columns, options));
  if (const Columns target = components(columns, {"target", "lookat", "aim"});
      fields.size() == 1 && target.size() == 3)
    add({KeyField::target, target});
  // Beside a pitch, a roll is one of three angles that only repeat the rotation.
  if (!is_rotator && named(columns, {"pitch"}).empty())
    add({KeyField::roll, named(columns, {"roll"}), false});
  add(zoom(columns, options));
  if (const Columns shift = components(columns, {"shift", "lensshift"}); shift.size() == 2)
    add({KeyField::shift, shift});
  add({KeyField::f_stop, named(columns, {"fstop", "fnumber"}), false});
  add({KeyField::focus_distance, named(columns, {"focusdistance", "focus"}), false});
}

/// Keyrail's own samples have headings that start with "value", and perhaps derivatives beside them.
Columns own_value(const Columns& columns) {
  constexpr std::array<std::string_view, 7> kDerived{
      "velocity", "acceleration", "speed", "distance", "curvature", "euler", "angular_velocity"};
  Columns value;
  for (const Table::Column* column : columns) {
    const auto heads = [&](std::string_view field) { return column->heading.starts_with(field); };
    if (heads("value")) {
      value.push_back(column);
    } else if (std::ranges::none_of(kDerived, heads)) {
      return columns;
    }
  }
  return value.empty() ? columns : value;
}

/// Empty unless the headings differ only in ending with x, y, z and w.
Columns by_axis(const Columns& columns) {
  Columns sorted(columns.size());
  const std::string first = name_of(columns.front());
  for (const Table::Column* column : columns) {
    const std::string name = name_of(column);
    if (name.empty() || name.size() != first.size() || !first.starts_with(name.substr(0, name.size() - 1)))
      return {};
    const std::size_t axis = kAxes.find(name.back());
    if (axis >= sorted.size() || sorted[axis] != nullptr) return {};
    sorted[axis] = column;
  }
  return sorted;
}

}  // namespace

std::string name_of(const Table::Column* column) {
  std::string name = Label(column->heading).name;
  // rostopic writes field.pose.pose.position.x, and field.transform.translation.x.
  const bool is_ros = column->heading.starts_with("field.");
  for (const std::string_view owner :
       is_ros ? std::vector<std::string_view>{"field", "pose", "pose", "transform"}
              : std::vector<std::string_view>{"camera", "cam"}) {
    if (name.starts_with(owner)) name.erase(0, owner.size());
  }
  return name;
}

std::vector<FieldColumns> camera_fields(const Columns& columns, const CsvOptions& options,
                                        std::vector<Warning>& warnings) {
  if (options.kind && options.kind != TableKind::camera) return {};
  // "prsr", like "qrs", is from the EuRoC data sets.
  const Columns position = components(
      columns, {"position", "pos", "location", "loc", "translation", "translate", "t", "p", "prsr", ""});
  const bool has_position = position.size() == 3;
  std::vector<FieldColumns> fields;
  if (!has_position || orientation(columns).columns.empty()) fields = matrix_fields(columns, warnings);
  if (has_position && fields.empty()) fields.push_back({KeyField::position, position});
  if (has_position && fields.front().columns.empty()) fields.front().columns = position;
  if (fields.empty() || fields.front().columns.empty()) {
    if (!options.kind) return {};
    throw Problem(422, "missing_field",
                  "A camera needs the columns position_x, position_y and position_z, or a matrix. Name them "
                  "with columns=.");
  }
  add_aim_and_lens(columns, options, fields);
  // A point with nothing to aim it is a plain track, unless it is headed as a camera's channel is.
  if (fields.size() == 1 && !options.kind && !name_of(position.front()).starts_with("position")) return {};
  return fields;
}

bool are_unit_length(const Columns& columns) {
  constexpr double kRounded = 1e-3;
  for (std::size_t row = 0; row < columns.front()->numbers.size(); ++row) {
    double squared = 0;
    for (const Table::Column* column : columns) squared += column->numbers[row] * column->numbers[row];
    if (std::abs(squared - 1) > 2 * kRounded) return false;
  }
  return true;
}

TrackColumns track_columns(const Columns& columns, const CsvOptions& options) {
  Columns value = own_value(columns);
  const Columns sorted = by_axis(value);
  if (!sorted.empty()) value = sorted;
  bool is_rotation = options.kind == TableKind::rotation;
  if (is_rotation && value.size() != 3 && value.size() != 4) {
    throw Problem(
        422, "shape_mismatch",
        "A rotation needs three columns of Euler angles or four of a quaternion, and the table has " +
            std::to_string(value.size()) + ".");
  }
  if (!options.kind) {
    is_rotation = sorted.size() == 4 ? are_unit_length(sorted)
                                     : sorted.size() == 3 && name_of(sorted.front()) == "eulerx";
  }
  const KeyField field = is_rotation && value.size() == 3 ? KeyField::euler : KeyField::value;
  const bool is_array = value.size() > 1 || value.front()->heading == "value_x";
  return {{field, std::move(value), is_array}, is_rotation};
}

}  // namespace keyrail::table
