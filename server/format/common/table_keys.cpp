#include "format/common/table_keys.hpp"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <numeric>
#include <utility>

#include "camera/aim/frame.hpp"
#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "model/read.hpp"

namespace keyrail::table {
namespace {

enum class Repeats : std::uint8_t { first, last, mean };
constexpr auto kRepeats =
    choices<Repeats>({{"first", Repeats::first}, {"last", Repeats::last}, {"mean", Repeats::mean}});
/// Degrees per unit.
constexpr auto kAngleUnits = choices<double>({{"degrees", 1}, {"radians", 1 / kRadiansPerDegree}});
constexpr std::size_t kMatrixCells = 9;

bool wraps(KeyField field) { return field == KeyField::euler || field == KeyField::roll; }
bool is_angle(KeyField field) {
  return wraps(field) || field == KeyField::fov || field == KeyField::horizontal_fov;
}
bool has_own_order(std::optional<Space> space) { return space == Space::unity || space == Space::unreal; }

/// A value for each field of the plan. It is empty where the row leaves the field out.
using RowValues = std::vector<Vector>;

class KeyMaker {
 public:
  KeyMaker(const Table& table, const KeyPlan& plan, bool is_camera, const Parameters& parameters)
      : table_(table),
        plan_(plan),
        repeats_(parameters.choice("repeats", kRepeats)),
        inverts_(parameters.flag("invert").value_or(plan.is_world_to_camera)) {
    const std::optional<double> unit = parameters.choice("angle_unit", kAngleUnits);
    for (const FieldColumns& source : plan.fields) {
      for (const Table::Column* column : source.columns) {
        const bool says_radians = Label(column->heading).unit.starts_with("rad");
        factors_.push_back(is_angle(source.field) ? unit.value_or(says_radians ? 1 / kRadiansPerDegree : 1)
                                                  : 1);
      }
    }
    if (inverts_ &&
        (!is_camera || (plan.find(KeyField::rotation) == nullptr && plan.find(KeyField::euler) == nullptr)))
      throw Problem::in_query(
          "bad_parameter", "invert",
          "Only a position with a rotation can be inverted. Name their columns with columns=.");
  }

  /// The key for rows that all have one time.
  const Key& key_of(std::span<const std::size_t> rows) {
    const std::size_t row = repeats_ == Repeats::last ? rows.back() : rows.front();
    read(row, values_);
    if (rows.size() > 1 && repeats_ == Repeats::mean) take_mean(rows);
    if (!repeats_) check_alike(rows);
    key_.clear();
    key_.set_number(plan_.times.is_frames ? KeyField::frame : KeyField::time, plan_.times.values[row]);
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const FieldColumns& source = plan_.fields[i];
      if (values_[i].size() == 0) continue;
      source.is_array ? key_.set_array(source.field, values_[i])
                      : key_.set_number(source.field, values_[i][0]);
    }
    if (inverts_) invert(row);
    return key_;
  }

 private:
  void read(std::size_t row, RowValues& values) const {
    WorkWatch::step();
    values.clear();
    const double* factor = factors_.data();
    for (const FieldColumns& source : plan_.fields) {
      Vector value(source.columns.size());
      for (std::size_t c = 0; c < value.size(); ++c) value[c] = source.columns[c]->numbers[row] * *factor++;
      values.push_back(checked(std::move(value), row, source));
    }
  }

  [[nodiscard]] Vector checked(Vector value, std::size_t row, const FieldColumns& source) const {
    const auto is_empty = [](double number) { return std::isnan(number); };
    if (plan_.may_skip_fields && std::ranges::all_of(value, is_empty)) return {};
    for (std::size_t c = 0; c < value.size(); ++c) {
      if (std::isfinite(value[c])) continue;
      if (!is_empty(value[c])) table_.refuse_cell(row, *source.columns[c], "the number is too large.");
      table_.refuse_cell(
          row, *source.columns[c],
          table_.has_header
              ? "the cell is empty. Fill it in, remove the row, or choose other columns with value_columns."
              : "the cell is empty. Fill it in, or remove the row.");
    }
    if (source.field != KeyField::rotation || value.size() != kMatrixCells) return value;
    const auto axis = [&](std::size_t i) { return to_vec3(std::span(value).subspan(3 * i)); };
    const std::optional<Quat> rotation = nearest_orientation(axis(0), axis(1), axis(2));
    if (!rotation || glm::dot(glm::cross(axis(0), axis(1)), axis(2)) <= 0)
      table_.refuse_cell(row, *source.columns.front(),
                         "the matrix is mirrored or flat, so it is no camera's. Negate one of its axes.");
    return to_vector(*rotation);
  }

  void check_alike(std::span<const std::size_t> rows) {
    for (const std::size_t row : rows.subspan(1)) {
      read(row, other_);
      if (other_ == values_) continue;
      throw Problem(
          422, "duplicate_time",
          "Line " + std::to_string(table_.lines[row]) + ", " + plan_.times.column->title() +
              ": this time is on line " + std::to_string(table_.lines[rows.front()]) +
              " already, with other values. Remove one of the rows, or set repeats=first, last or mean." +
              (table_.has_header ? "" : " If that column is no time, set time_column=none and fps."));
    }
  }

  /// The same value, written as near to `other` as can be, so that the two can be averaged.
  [[nodiscard]] Vector written_near(Vector value, const Vector& other, KeyField field) const {
    if (wraps(field)) {
      for (std::size_t c = 0; c < value.size(); ++c)
        value[c] = other[c] + std::remainder(value[c] - other[c], 360);
    } else if ((field == KeyField::rotation || plan_.is_rotation_track) && dot(value, other) < 0) {
      return value * -1;
    }
    return value;
  }

  void take_mean(std::span<const std::size_t> rows) {
    std::vector<double> counts(values_.size());
    for (const std::size_t row : rows) {
      read(row, other_);
      for (std::size_t i = 0; i < values_.size(); ++i) {
        if (other_[i].size() == 0) continue;
        Vector& mean = values_[i];
        if (++counts[i] == 1) mean = other_[i];
        mean = mean + (written_near(other_[i], mean, plan_.fields[i].field) - mean) / counts[i];
      }
    }
  }

  void invert(std::size_t row) {
    const bool has_angles = key_.has(KeyField::euler);
    if (!key_.has(KeyField::position) ||
        (!has_angles && (!key_.has(KeyField::rotation) || norm(key_.row(KeyField::rotation)) == 0)))
      table_.refuse_cell(row, *plan_.fields.front().columns.front(),
                         "to be inverted, a row needs a position and a rotation.");
    const EulerAxes axes = euler_axes(plan_.space.value_or(Space::gltf), plan_.euler_order);
    const Quat inverse = conjugated(has_angles ? axes.rotation(to_vec3(key_.row(KeyField::euler)))
                                               : normalised(to_quat(key_.row(KeyField::rotation))));
    key_.set_array(KeyField::position, to_vector(inverse * -to_vec3(key_.row(KeyField::position))));
    has_angles ? key_.set_array(KeyField::euler, to_vector(axes.angles(inverse)))
               : key_.set_array(KeyField::rotation, to_vector(inverse));
  }

  const Table& table_;
  const KeyPlan& plan_;
  std::optional<Repeats> repeats_;
  bool inverts_;
  std::vector<double> factors_;  ///< For each column of each field.
  RowValues values_;
  RowValues other_;
  Key key_;
};

void set_conventions(Document& document, const KeyPlan& plan) {
  Header& header = document.header;
  const bool has_angles = plan.find(KeyField::euler) != nullptr;
  if (plan.times.rate) set_frame_rate(document, *plan.times.rate);
  if (plan.space) header.set("space", json_string(kSpaces.name_of(*plan.space)));
  if (has_angles && !has_own_order(plan.space))
    header.set("euler_order", json_string(kEulerOrders.name_of(plan.euler_order)));
  // Logged angles also flip at the poles, which only `shortest` undoes.
  if (has_angles) header.set("shortest", "true");
  if (document.collection == Collection::cameras && (has_angles || plan.find(KeyField::roll) != nullptr))
    header.set("unwrap", "true");
}

/// Whether unlabelled angles are all so small that they could be radians.
bool may_be_radians(const FieldColumns& source) {
  constexpr double kFullTurn = 6.3;
  double largest = 0;
  for (const Table::Column* column : source.columns) {
    if (!Label(column->heading).unit.empty()) return false;
    for (const double angle : column->numbers) largest = std::max(largest, std::abs(angle));
  }
  return largest > 0 && largest < kFullTurn;
}

}  // namespace

ParameterList table_parameters() {
  return {{"separator", "NAME", "Between a table's cells: comma, semicolon, tab, pipe or space"},
          {"decimal", "MARK", "A table's decimal mark: point or comma"},
          {"columns", "NAMES", "Headings for all of a table's columns; _ leaves one out"}};
}

const FieldColumns* KeyPlan::find(KeyField field) const {
  const auto found = std::ranges::find(fields, field, &FieldColumns::field);
  return found == fields.end() ? nullptr : &*found;
}

Checked with_rows(Document document, const Table& table, const KeyPlan& plan, const ImportOptions& options) {
  Columns used;
  for (const FieldColumns& source : plan.fields)
    used.insert(used.end(), source.columns.begin(), source.columns.end());
  table.check(used);
  set_conventions(document, plan);

  const std::vector<double>& times = plan.times.values;
  std::vector<std::size_t> rows(times.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return times[row]; });
  KeyMaker maker(table, plan, document.collection == Collection::cameras, options.parameters);
  PageWriter pages(document.keys.pages);
  std::vector<std::size_t> key_lines;
  for (auto first = rows.begin(); first != rows.end();) {
    const auto end =
        std::find_if(first + 1, rows.end(), [&](std::size_t row) { return times[row] != times[*first]; });
    const Key& key = maker.key_of({first, end});
    const double time = document.keys.time_of(key);
    if (!std::isfinite(time))
      table.refuse_cell(*first, plan.times.column != nullptr ? *plan.times.column : *used.front(),
                        "the time is too large.");
    pages.add(time, key);
    key_lines.push_back(table.lines[*first]);
    first = end;
  }
  pages.finish();

  // A table has lines and no pointers, so the line travels as the pointer and then moves into the message.
  const Locator line_of = [&](const Setting& place) {
    return place.key ? Pointer("Line " + std::to_string(key_lines[*place.key]) + ": ") : Pointer();
  };
  try {
    Checked checked = check_document(std::move(document), line_of, options.limits);
    for (Warning& warning : checked.warnings)
      warning = {warning.code, warning.pointer.value_or("") + warning.detail};
    return checked;
  } catch (const Problem& problem) {
    const std::string place = problem.pointer().value_or("");
    throw Problem(problem.status(), problem.code(), (place.starts_with('/') ? "" : place) + problem.what());
  }
}

void warn_of_conventions(const KeyPlan& plan, bool is_camera, const Parameters& parameters,
                         std::vector<Warning>& warnings) {
  const auto warn_if = [&](bool applies, std::string_view parameter, const std::string& detail) {
    if (applies && !parameters.has(parameter)) warnings.push_back({"assumed", detail});
  };
  warn_if(
      is_camera && !plan.space, "space",
      "The camera was taken to be in glTF's space: metres, Y up, looking along -Z. For another, set space to "
      "blender, unity, unreal, or for a camera that looks along +Z, opencv-z-up or opencv-y-down.");
  warn_if(plan.find(KeyField::euler) != nullptr && !has_own_order(plan.space), "euler_order",
          "The angles were taken to turn about the fixed axes, in the order " +
              std::string(kEulerOrders.name_of(plan.euler_order)) + ". For another, set euler_order.");
  const auto is_small_angle = [](const FieldColumns& source) {
    return is_angle(source.field) && may_be_radians(source);
  };
  warn_if(std::ranges::any_of(plan.fields, is_small_angle), "angle_unit",
          "Angles were taken for degrees, though some are small enough to be radians. For those, set "
          "angle_unit=radians.");
}

}  // namespace keyrail::table
