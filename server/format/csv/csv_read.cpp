// A CSV as a track or a camera.

#include <algorithm>
#include <utility>

#include "format/csv/columns.hpp"
#include "format/csv/csv.hpp"

namespace keyrail::table {
namespace {

const Table::Column& chosen_time_column(const Table& table, const std::string& wanted) {
  const auto is_wanted = [&](const Table::Column& column) {
    return same_name(column.heading, wanted) || std::to_string(column.place + 1) == wanted ||
           (!column.heading.empty() && Label(column.heading).name == Label(wanted).name);
  };
  const auto found = std::ranges::find_if(table.columns, is_wanted);
  if (found != table.columns.end()) return *found;
  throw Problem::in_query(
      "bad_parameter", "time_column",
      "No column of numbers is " + in_quotes(wanted) + ". Give a heading, or a number counted from 1.");
}

/// Seconds go before frames, since they need no rate. A bare 't' comes last, since it may be a parameter.
const Table::Column& time_column(const Table& table, const CsvOptions& options) {
  if (options.time_column) return chosen_time_column(table, *options.time_column);
  if (!table.has_header) return table.columns.front();
  const auto rank = [](const Table::Column& column) {
    const std::optional<TimeUnit> unit = time_unit(column.heading);
    if (!unit) return 0;
    if (Label(column.heading).name == "t") return 1;
    return unit->is_frames ? 2 : 3;
  };
  const Table::Column& best = *std::ranges::max_element(table.columns, {}, rank);
  if (rank(best) == 0) {
    throw ambiguous_file("time_column",
                         "No column is headed 'time' or 'frame'. Say which has the seconds, as time_column=" +
                             std::to_string(best.place + 1) + " for " + best.title() + ".");
  }
  for (const Table::Column& other : table.columns) {
    if (&other == &best || rank(other) < rank(best)) continue;
    throw ambiguous_file("time_column", "Both " + best.title() + " and " + other.title() +
                                            " could be the time. Choose one, as time_column=" +
                                            std::to_string(best.place + 1) + ".");
  }
  return best;
}

/// Spreadsheets and data frames number their rows in a first column with no heading.
Columns value_columns(const Table& table, const Table::Column& time) {
  Columns columns;
  for (const Table::Column& column : table.columns) {
    const bool numbers_rows = table.has_header && column.place == 0 && column.heading.empty();
    const bool is_time = time_unit(column.heading) && Label(column.heading).name != "t";
    if (&column != &time && !numbers_rows && !is_time) columns.push_back(&column);
  }
  if (columns.empty())
    throw Problem(422, "nothing_to_import", "The table has times, but no column of values.");
  return columns;
}

void warn_of_unused(const Table& table, const KeyPlan& plan, std::vector<Warning>& warnings) {
  std::string unused;
  for (const Table::Column& column : table.columns) {
    const auto uses = [&](const FieldColumns& source) {
      return std::ranges::count(source.columns, &column) > 0;
    };
    if (&column != plan.time && std::ranges::none_of(plan.fields, uses))
      unused += (unused.empty() ? "" : ", ") + column.title();
  }
  if (!unused.empty())
    warnings.push_back({"dropped", "Left out: " + unused + ". Set kind=value to keep plain columns."});
}

void warn_of_guesses(const Table& table, const KeyPlan& plan, const CsvOptions& options,
                     std::vector<Warning>& warnings) {
  const auto warn_if = [&](bool guessed, const std::string& detail) {
    if (guessed) warnings.push_back({"assumed", detail});
  };
  const bool has_angles = std::ranges::count(plan.fields, KeyField::euler, &FieldColumns::field) > 0;
  warn_if(!plan.unit.is_known,
          "The unit of " + plan.time->title() + " is not known, so it was taken for seconds.");
  warn_if(
      has_angles && !options.euler_order && options.space != Space::unity && options.space != Space::unreal,
      "The angles were taken to turn about X first, then Y, then Z. For another order, set euler_order.");
  warn_if(!table.has_header && options.rate.has_value(),
          "With no header the first column was taken for frames, since fps is set.");
}

std::string column_names(const Columns& columns) {
  std::string meta;
  JsonWriter json(meta);
  json.begin_object().key("columns").begin_array();
  for (const Table::Column* column : columns) json.text(column->heading);
  json.end_array().end_object();
  return meta;
}

Document plan_track(const Table& table, const Columns& columns, KeyPlan& plan, const CsvOptions& options,
                    std::vector<Warning>& warnings) {
  const TrackColumns track = track_columns(columns, options);
  if (track.value.columns.size() > options.limits.components) {
    throw Problem(422, "too_many_components",
                  "The table has more than " + std::to_string(options.limits.components) +
                      " columns of values. Split it, or raise --max-components.");
  }
  plan.fields = {track.value};
  Document document;
  if (track.is_rotation) document.header.set("kind", json_string("rotation"));
  if (track.is_rotation && !options.kind)
    warnings.push_back(
        {"assumed", "The columns were read as a rotation. For plain numbers, set kind=value."});
  if (table.has_header) document.header.set("meta", column_names(track.value.columns));
  return document;
}

Checked read_rows(const Table& table, const CsvOptions& options, std::vector<Warning>& warnings) {
  const Table::Column& time = time_column(table, options);
  KeyPlan plan{&time,
               table.has_header ? assumed_time_unit(time.heading) : TimeUnit{options.rate.has_value()}};
  if (plan.unit.is_frames && !options.rate)
    throw ambiguous_file(
        "fps", "The times in " + time.title() + " are frames. Say how many make a second, as fps=24.");

  const Columns columns = value_columns(table, time);
  plan.fields = camera_fields(columns, options);
  const bool is_camera = plan.may_skip_fields = !plan.fields.empty();
  Document document =
      is_camera ? Document{Collection::cameras} : plan_track(table, columns, plan, options, warnings);
  document.header.set(
      "interpolation",
      json_string(kInterpolations.name_of(options.interpolation.value_or(Interpolation::linear))));
  if (options.rate) set_frame_rate(document, *options.rate);
  set_axes(document, plan, is_camera ? options.space : std::nullopt,
           options.euler_order.value_or(EulerOrder::xyz));
  warn_of_unused(table, plan, warnings);
  warn_of_guesses(table, plan, options, warnings);
  return with_rows(std::move(document), table, plan, options.limits);
}

}  // namespace
}  // namespace keyrail::table

keyrail::Imported keyrail::read_csv(Upload& file, const ImportOptions& options) {
  using table::TableKind;
  constexpr auto kKinds = choices<TableKind>(
      {{"value", TableKind::value}, {"rotation", TableKind::rotation}, {"camera", TableKind::camera}});
  const Parameters& given = options.parameters;
  const table::CsvOptions csv{options.limits,
                              given.frame_rate("fps"),
                              given.choice("space", kSpaces),
                              given.choice("euler_order", kEulerOrders),
                              given.choice("interpolation", kInterpolations),
                              given.choice("kind", kKinds),
                              std::optional<std::string>(given.text("time_column"))};
  std::vector<Warning> warnings = file.table().warnings;
  Checked checked = table::read_rows(file.table(), csv, warnings);
  return single_document(std::move(checked), std::move(warnings), options);
}
