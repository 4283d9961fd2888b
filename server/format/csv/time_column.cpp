// Which column of a CSV is the time.

#include <algorithm>
#include <array>

#include "format/csv/columns.hpp"

namespace keyrail::table {
namespace {

/// In the file's order.
Columns all_columns(const Table& table) {
  Columns all;
  for (const auto* list : {&table.columns, &table.others}) {
    for (const Table::Column& column : *list) all.push_back(&column);
  }
  std::ranges::sort(all, {}, &Table::Column::place);
  return all;
}

/// A claim to be the time, from the weakest to the strongest. Seconds beat frames, since they need no rate.
enum class Claim : std::uint8_t {
  none,
  text_headed_so,
  any_clock,
  short_heading,
  frames,
  clock_headed_so,
  headed_so
};

Claim claim_of(const Table::Column* column) {
  const std::optional<TimeUnit> unit = time_unit(column->heading);
  if (column->notation == Notation::text) return unit ? Claim::text_headed_so : Claim::none;
  if (column->notation != Notation::number) return unit ? Claim::clock_headed_so : Claim::any_clock;
  if (!unit) return Claim::none;
  if (is_short_time_heading(column->heading)) return Claim::short_heading;
  return unit->is_frames ? Claim::frames : Claim::headed_so;
}

/// Whether it rises, and is headed with some word for time. A latitude may rise too.
bool could_be_time(const Table::Column* column) {
  const std::string name = Label(column->heading).name;
  const auto has = [&](std::string_view word) { return name.find(word) != std::string::npos; };
  const bool is_headed_so =
      assumed_time_unit(column->heading).is_stated || name == "ts" ||
      std::ranges::any_of(std::array{"time", "stamp", "elapsed", "sec", "frame", "zeit", "temps", "tiempo"},
                          has);
  const std::vector<double>& numbers = column->numbers;
  return is_headed_so && numbers.size() > 1 && std::ranges::is_sorted(numbers) &&
         numbers.front() < numbers.back();
}

[[noreturn]] void ask_for_time(const Columns& all) {
  const auto likely = std::ranges::find_if(all, could_be_time);
  const std::string choice =
      likely == all.end() ? "Name the one that is with time_column"
                          : "If " + (*likely)->title() +
                                " is the time, set time_column=" + std::to_string((*likely)->place + 1);
  throw ambiguous_file("time_column",
                       "No column is headed 'time' or 'frame'. " + choice +
                           ". For rows with no times, such as waypoints, set time_column=none and fps.");
}

const Table::Column& headed_time(const Columns& all) {
  const Table::Column& best = **std::ranges::max_element(all, {}, claim_of);
  if (claim_of(&best) == Claim::none) ask_for_time(all);
  for (const Table::Column* other : all) {
    if (other == &best || claim_of(other) < claim_of(&best)) continue;
    throw ambiguous_file("time_column", "Both " + best.title() + " and " + other->title() +
                                            " could be the time. Choose one, as time_column=" +
                                            std::to_string(best.place + 1) + ".");
  }
  return best;
}

const Table::Column& choose_time(const Table& table, const Parameters& parameters,
                                 std::vector<Warning>& warnings) {
  if (const std::optional<std::string_view> wanted = parameters.text("time_column"))
    return column_named(table, *wanted, "time_column");
  const Columns all = all_columns(table);
  const auto is_not_text = [](const Table::Column* column) { return column->notation != Notation::text; };
  const Table::Column& time = table.has_header ? headed_time(all) : **std::ranges::find_if(all, is_not_text);
  const bool is_plain = time.notation == Notation::number;
  if (!table.has_header && is_plain) {
    warnings.push_back({"assumed", "The table has no header, so " + time.title() +
                                       " was taken for the time. If it has no times, set time_column=none "
                                       "and fps. To name its columns, set columns."});
  } else if (table.has_header && claim_of(&time) == Claim::any_clock) {
    warnings.push_back({"assumed", "No column is headed 'time', so " + time.title() +
                                       " was taken for it. For another, set time_column."});
  }
  return time;
}

}  // namespace

const Table::Column& column_named(const Table& table, std::string_view wanted, std::string_view parameter) {
  const Columns all = all_columns(table);
  auto found = std::ranges::find_if(all, [&](const Table::Column* column) {
    return (!column->heading.empty() && same_name(column->heading, wanted)) ||
           std::to_string(column->place + 1) == wanted;
  });
  if (found == all.end()) {
    found = std::ranges::find_if(all, [name = Label(wanted).name](const Table::Column* column) {
      return !column->heading.empty() && Label(column->heading).name == name;
    });
  }
  if (found != all.end()) return **found;
  throw Problem::in_query(
      "bad_parameter", parameter,
      "No column is " + in_quotes(wanted) + ". Give a heading, or a number counted from 1.");
}

RowTimes csv_times(const Table& table, const Parameters& parameters, std::vector<Warning>& warnings) {
  if (same_name(parameters.text("time_column").value_or(""), "none"))
    return counted_times(table, parameters, FrameRate{}, warnings);
  const Table::Column& time = choose_time(table, parameters, warnings);
  std::erase_if(warnings, [unused = time.left_out().detail](const Warning& warning) {
    return warning.detail == unused;
  });
  const TimeUnit unit =
      table.has_header ? assumed_time_unit(time.heading) : TimeUnit{.is_frames = parameters.has("fps")};
  return read_times(table, time, unit, parameters, warnings);
}

}  // namespace keyrail::table
