// A CSV as a track or a camera.

#include <algorithm>
#include <array>
#include <utility>

#include "format/common/lens_parameters.hpp"
#include "format/csv/columns.hpp"
#include "format/csv/csv.hpp"

namespace keyrail {
namespace table {
namespace {

constexpr auto kKinds = choices<TableKind>(
    {{"value", TableKind::value}, {"rotation", TableKind::rotation}, {"camera", TableKind::camera}});

std::string titles_of(const Columns& columns) {
  constexpr std::size_t kMostListed = 20;
  std::string titles;
  for (std::size_t i = 0; i < std::min(columns.size(), kMostListed); ++i)
    titles += (i > 0 ? ", " : "") + columns[i]->title();
  if (columns.size() > kMostListed)
    titles += " and " + std::to_string(columns.size() - kMostListed) + " more";
  return titles;
}

std::string column_names(const Columns& columns) {
  std::string meta;
  JsonWriter json(meta);
  json.begin_object().key("columns").begin_array();
  for (const Table::Column* column : columns) json.text(column->heading);
  json.end_array().end_object();
  return meta;
}

/// A logger's slow sensors and events fill few of its rows.
bool is_mostly_empty(const Table::Column* column) {
  constexpr std::size_t kRowsPerFilled = 3;
  const auto filled =
      std::ranges::count_if(column->numbers, [](double number) { return !std::isnan(number); });
  return kRowsPerFilled * static_cast<std::size_t>(filled) < column->numbers.size();
}

/// Whether it is headed as an angle in degrees is, and jumps by more than half a turn.
bool wraps_round(const Table::Column* column) {
  const Label label(column->heading);
  const auto has = [&](std::string_view word) { return label.name.find(word) != std::string::npos; };
  const auto jumps = [](double a, double b) { return std::abs(b - a) > 180; };
  return (label.unit.starts_with("deg") ||
          std::ranges::any_of(std::array{"heading", "yaw", "roll", "bearing", "azimuth", "longitude"},
                              has)) &&
         std::ranges::adjacent_find(column->numbers, jumps) != column->numbers.end();
}

class CsvReader {
 public:
  CsvReader(const Table& table, const ImportOptions& options)
      : table_(table),
        options_(options),
        given_(options.parameters),
        csv_{given_.choice("space", kSpaces), given_.choice("kind", kKinds)},
        warnings_(table.warnings) {}

  Imported run() && {
    plan_.times = csv_times(table_, given_, warnings_);
    plan_.euler_order = given_.choice("euler_order", kEulerOrders).value_or(EulerOrder::xyz);
    const Columns columns = value_columns();
    plan_.fields = camera_fields(columns, csv_, warnings_);
    const bool is_camera = !plan_.fields.empty();
    Document document = is_camera ? plan_camera() : plan_track(columns);
    const Interpolation scheme =
        given_.choice("interpolation", kInterpolations).value_or(Interpolation::linear);
    document.header.set("interpolation", json_string(kInterpolations.name_of(scheme)));
    warn_of_unused(given_.has("value_columns") ? columns : all_numbers());
    warn_of_conventions(plan_, is_camera, given_, warnings_);
    return single_document(with_rows(std::move(document), table_, plan_, options_), std::move(warnings_),
                           options_);
  }

 private:
  void assume(const std::string& detail) { warnings_.push_back({"assumed", detail}); }

  [[nodiscard]] Columns all_numbers() const {
    Columns columns;
    for (const Table::Column& column : table_.columns) {
      if (&column != plan_.times.column) columns.push_back(&column);
    }
    return columns;
  }

  [[nodiscard]] Columns value_columns() const {
    Columns columns;
    for (const std::string_view name : given_.items("value_columns")) {
      columns.push_back(&column_named(table_, name, "value_columns"));
      if (columns.back()->notation != Notation::number || columns.size() > table_.columns.size())
        given_.refuse("value_columns", "columns of numbers, each named once");
    }
    if (!columns.empty()) return columns;
    columns = all_numbers();
    std::erase_if(columns, [&](const Table::Column* column) {
      // Spreadsheets and data frames number their rows in a first column with no heading.
      const bool numbers_rows = table_.has_header && column->place == 0 && column->heading.empty();
      return numbers_rows || (time_unit(column->heading) && !is_short_time_heading(column->heading));
    });
    if (columns.empty())
      throw Problem(422, "nothing_to_import", "The table has times, but no column of values.");
    return columns;
  }

  Document plan_camera() {
    Document camera{Collection::cameras};
    plan_.space = csv_.space;
    plan_.may_skip_fields = true;
    std::optional<KeyField> zoom;
    for (const KeyField field : {KeyField::fov, KeyField::horizontal_fov, KeyField::focal_length}) {
      if (plan_.find(field) != nullptr) zoom = field;
    }
    set_lens_constants(camera, zoom, given_, warnings_);
    warn_of_camera_guesses();
    return camera;
  }

  void warn_of_camera_guesses() {
    const Table::Column* x = plan_.fields.front().columns.front();
    const FieldColumns* fov = plan_.find(KeyField::fov);
    const bool is_own = x->heading == "position_x" || x->heading == "matrix_12" || given_.has("columns");
    if (fov != nullptr && !is_own &&
        (name_of(fov->columns[0]) == "fov" || name_of(fov->columns[0]) == "fieldofview")) {
      assume("The field of view in " + fov->columns[0]->title() +
             " was taken to be vertical. If it is horizontal, head it horizontal_fov, as with columns=.");
    }
    const std::string unit = Label(x->heading).unit;
    const std::string_view wanted = csv_.space == Space::unreal ? "cm" : "m";
    constexpr std::array<std::string_view, 8> kLengths{"m", "cm", "mm", "km", "ft", "feet", "in", "inches"};
    if (unit != wanted && std::ranges::count(kLengths, unit) > 0) {
      assume("Positions are headed " + in_quotes(unit) + ", and were not converted to the space's unit, " +
             in_quotes(wanted) + ". Set space, or scale the camera with the edit 'transform'.");
    }
    const FieldColumns* rotation = plan_.find(KeyField::rotation);
    if (rotation == nullptr) return;
    if (rotation->columns.size() == 4 && !are_unit_length(rotation->columns))
      assume(
          "The rotation was read as a quaternion, though not all have length 1. If it is none, rename it "
          "with columns=.");
    if (!is_own && !given_.has("invert") && !csv_.space)
      assume("The poses were taken to be camera to world. If they are world to camera, set invert=true.");
  }

  Document plan_track(Columns columns) {
    if (!given_.has("value_columns") && !std::ranges::all_of(columns, is_mostly_empty))
      std::erase_if(columns, is_mostly_empty);
    TrackColumns track = track_columns(columns, csv_);
    if (track.value.columns.size() > options_.limits.components) {
      throw Problem(422, "too_many_components",
                    "The table has more than " + std::to_string(options_.limits.components) +
                        " columns of values. Choose some with value_columns, or raise --max-components.");
    }
    Document document;
    if (track.is_rotation) document.header.set("kind", json_string("rotation"));
    if (track.is_rotation && !csv_.kind)
      assume("The columns were read as a rotation. For plain numbers, set kind=value.");
    if (track.is_rotation && !table_.has_header && track.value.columns.size() == 4)
      assume("The quaternions were read as x, y, z, w. For another order, name the columns with columns=.");
    if (table_.has_header) document.header.set("meta", column_names(track.value.columns));
    if (!track.is_rotation) unwrap_or_warn(track.value.columns);
    for (const std::string_view name : {"space", "aspect", "sensor_width", "sensor_height", "sensor_fit"}) {
      if (given_.has(name))
        warnings_.push_back(
            {"no_effect",
             in_quotes(name) +
                 " has no effect, since the table was read as a track. For a camera, set kind=camera."});
    }
    plan_.fields = {std::move(track.value)};
    plan_.is_rotation_track = track.is_rotation;
    return document;
  }

  /// With `unwrap`, replaces each column of wrapping angles by a copy that turns the short way.
  void unwrap_or_warn(Columns& columns) {
    const std::optional<bool> unwraps = given_.flag("unwrap");
    unwrapped_.reserve(columns.size());
    Columns wrapping;
    for (const Table::Column*& column : columns) {
      if (!wraps_round(column)) continue;
      wrapping.push_back(column);
      if (!unwraps.value_or(false)) continue;
      std::vector<double>& angles = unwrapped_.emplace_back(*column).numbers;
      for (std::size_t i = 1; i < angles.size(); ++i)
        angles[i] += 360 * std::round((angles[i - 1] - angles[i]) / 360);
      column = &unwrapped_.back();
    }
    if (!unwraps && !wrapping.empty()) {
      assume("The angles in " + titles_of(wrapping) +
             " jump by more than 180, and were blended as plain numbers. To turn the short way, set "
             "unwrap=true.");
    }
  }

  void warn_of_unused(Columns columns) {
    for (const FieldColumns& source : plan_.fields) {
      for (const Table::Column* used : source.columns)
        std::erase_if(columns, [&](const Table::Column* column) { return column->place == used->place; });
    }
    // The constant last row of a matrix is not worth a word.
    const FieldColumns* rotation = plan_.find(KeyField::rotation);
    if (rotation != nullptr && rotation->columns.size() > 4) {
      std::erase_if(columns, [stem = name_of(rotation->columns[0]).front()](const Table::Column* column) {
        const std::string name = name_of(column);
        return name.starts_with(stem) && name.back() >= '0' && name.back() <= '9';
      });
    }
    if (columns.empty()) return;
    warnings_.push_back(
        {"dropped", "Left out: " + titles_of(columns) +
                        ". To keep plain columns, set kind=value, or list them in value_columns."});
  }

  const Table& table_;
  const ImportOptions& options_;
  const Parameters& given_;
  CsvOptions csv_;
  std::vector<Warning> warnings_;
  KeyPlan plan_;
  std::vector<Table::Column> unwrapped_;
};

}  // namespace
}  // namespace table

Imported read_csv(Upload& file, const ImportOptions& options) {
  return table::CsvReader(file.table(), options).run();
}

}  // namespace keyrail
