#include "format/common/table_times.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "curve/base/number_text.hpp"

namespace keyrail::table {
namespace {

class TimeReader {
 public:
  TimeReader(const Table& table, const Table::Column& column, const Parameters& parameters,
             std::vector<Warning>& warnings)
      : table_(table),
        column_(column),
        parameters_(parameters),
        warnings_(warnings),
        times_{.column = &column, .rate = parameters.frame_rate("fps")} {}

  RowTimes run(TimeUnit unit, std::optional<FrameRate> default_rate) && {
    table_.check(std::array{&column_});
    if (column_.notation == Notation::number) {
      read_numbers(unit, default_rate);
    } else {
      if (parameters_.has("time_unit"))
        warnings_.push_back({"no_effect", "time_unit has no effect on dates, times of day or timecode."});
      column_.notation == Notation::timecode ? read_timecode() : read_clock_times();
    }
    warn_of_order();
    return std::move(times_);
  }

 private:
  void assume(const std::string& detail) { warnings_.push_back({"assumed", detail}); }

  void need_rate(std::optional<FrameRate> default_rate, const std::string& what) {
    times_.is_frames = true;
    if (times_.rate) return;
    if (!default_rate) {
      throw ambiguous_file("fps", "The times in " + column_.title() + " are " + what +
                                      ". Say how many frames make a second, as fps=24.");
    }
    times_.rate = default_rate;
    assume("The file gives no frame rate, so it was taken as " + number_text(default_rate->fps()) +
           ". For another, set fps.");
  }

  void read_numbers(TimeUnit unit, std::optional<FrameRate> default_rate) {
    times_.values = column_.numbers;
    const auto empty = std::ranges::find_if(times_.values, [](double time) { return std::isnan(time); });
    if (empty != times_.values.end())
      table_.refuse_cell(empty - times_.values.begin(), column_,
                         "the time is empty. Fill it in, or remove the row.");
    if (const std::optional<std::string_view> given = parameters_.text("time_unit")) {
      unit = unit_named(fold_name(*given));
      if (!unit.is_stated) parameters_.refuse("time_unit", "s, ms, us, ns or frames");
    }
    if (!unit.is_stated) check_unstated(unit);
    if (unit.is_frames) need_rate(default_rate, "frames");
    for (double& time : times_.values) time /= unit.per_second;
  }

  void check_unstated(const TimeUnit& unit) {
    // As seconds, this is over 3,000 years.
    constexpr double kLeastSuspect = 1e11;
    // Rows of a log are rarely this many seconds apart, but often this many milliseconds.
    constexpr double kLongStep = 5;
    const auto [least, most] = std::ranges::minmax(times_.values);
    const double largest = std::max(-least, most);
    if (largest >= kLeastSuspect) {
      const int thousands = static_cast<int>(std::log10(largest / kLeastSuspect) / 3);
      throw ambiguous_file(
          "time_unit", "The times in " + column_.title() + " reach " + roughly(largest) +
                           ", which is too much for seconds. Say what they count: time_unit=s, ms, us or ns. "
                           "Calendar times of that size are in " +
                           std::array{"ms", "us", "ns"}[std::min(thousands, 2)] + ".");
    }
    const std::size_t rows = times_.values.size();
    if (unit.is_frames) {
      assume("The times in " + column_.title() +
             " were taken for frames, since fps is set. For seconds, set time_unit=s.");
      return;
    }
    // A spreadsheet saves a date as the days since 1900, unless its cell is formatted.
    constexpr double kDaysTo2000 = 36'526;
    constexpr double kDaysTo2050 = 54'789;
    if (least > kDaysTo2000 && most < kDaysTo2050)
      assume("The times in " + column_.title() +
             " were taken for seconds. If they are a spreadsheet's dates, set time_unit=days.");
    const bool are_whole =
        std::ranges::all_of(times_.values, [](double time) { return time == std::floor(time); });
    const bool is_doubtful =
        rows > 1 && (are_whole || most - least >= kLongStep * static_cast<double>(rows - 1));
    if (unit.is_known && !is_doubtful) return;
    assume("The times in " + column_.title() +
           " were taken for seconds. If they are frames, set time_unit=frames "
           "and fps. For other units, set time_unit to ms, us or ns.");
  }

  void read_clock_times() {
    const ClockTime& first = *column_.times.front();
    const bool is_date = column_.notation == Notation::date;
    double days = 0;
    for (const std::optional<ClockTime>& cell : column_.times) {
      double time = is_date ? static_cast<double>(cell->seconds - first.seconds) + (cell->rest - first.rest)
                            : static_cast<double>(cell->seconds) + cell->rest + days * kSecondsPerDay;
      if (!is_date && !times_.values.empty() && time < times_.values.back() - kSecondsPerDay / 2.0) {
        time += kSecondsPerDay;
        ++days;
      }
      times_.values.push_back(time);
    }
    if (days > 0) assume("The times in " + column_.title() + " were taken to run on past midnight.");
    if (!is_date) return;
    warnings_.push_back(
        {"shifted", "Time 0 stands for the date on line " + std::to_string(table_.lines.front()) + "."});
    if (std::ranges::any_of(column_.times,
                            [&](const auto& cell) { return cell->has_zone != first.has_zone; }))
      assume("Only some dates in " + column_.title() + " have a zone. The others were taken for UTC.");
  }

  /// Drop-frame timecode skips the first frame numbers of each minute, except of every tenth minute.
  [[nodiscard]] double frame_of(std::size_t row, double labels_per_second) const {
    constexpr double kDropsPerLabel = 2.0 / 30;
    const ClockTime& code = *column_.times[row];
    if (code.rest >= labels_per_second) {
      table_.refuse_cell(row, column_,
                         "there is no frame " + number_text(code.rest) + " at " +
                             roughly(times_.rate->fps()) + " frames per second. Check fps.");
    }
    const double label = static_cast<double>(code.seconds) * labels_per_second + code.rest;
    if (!code.drops_frames) return label;
    if (std::fmod(labels_per_second, 30) != 0 || labels_per_second == times_.rate->fps())
      parameters_.refuse("fps", "29.97 or 59.94 for drop-frame timecode, which has a ';'");
    const double drops = std::round(labels_per_second * kDropsPerLabel);
    const std::int64_t minutes = code.seconds / 60;
    const std::int64_t tenths = minutes / 10;
    if (code.seconds % 60 == 0 && minutes % 10 != 0 && code.rest < drops)
      table_.refuse_cell(row, column_,
                         "drop-frame timecode skips this frame number. For non-drop, write ':' for ';'.");
    return label - drops * static_cast<double>(minutes - tenths);
  }

  void read_timecode() {
    need_rate({}, "timecode");
    const double labels_per_second = std::round(times_.rate->fps());
    for (std::size_t row = 0; row < column_.times.size(); ++row)
      times_.values.push_back(frame_of(row, labels_per_second));
  }

  void warn_of_order() {
    const auto back = std::ranges::is_sorted_until(times_.values);
    if (back == times_.values.end()) return;
    assume("The times in " + column_.title() + " go back on line " +
           std::to_string(table_.lines[back - times_.values.begin()]) + ", so the rows were sorted by them." +
           (table_.has_header ? "" : " If that column is no time, set time_column=none and fps."));
  }

  const Table& table_;
  const Table::Column& column_;
  const Parameters& parameters_;
  std::vector<Warning>& warnings_;
  RowTimes times_;
};

}  // namespace

ParameterList time_parameters() {
  return {kFpsParameter,
          {"time_unit", "UNIT", "What a table's times count: s, ms, us, ns or frames"},
          {"repeats", "WHICH", "Of a table's rows at one time: first, last or mean"}};
}

RowTimes read_times(const Table& table, const Table::Column& column, TimeUnit unit,
                    const Parameters& parameters, std::vector<Warning>& warnings,
                    std::optional<FrameRate> default_rate) {
  return TimeReader(table, column, parameters, warnings).run(unit, default_rate);
}

RowTimes counted_times(const Table& table, const Parameters& parameters, FrameRate default_rate,
                       std::vector<Warning>& warnings) {
  RowTimes times{nullptr, std::vector<double>(table.lines.size()), true,
                 parameters.frame_rate("fps").value_or(default_rate)};
  std::iota(times.values.begin(), times.values.end(), 0.0);
  if (!parameters.has("fps")) {
    warnings.push_back({"assumed", "The rows have no times, so they were taken as " +
                                       number_text(default_rate.fps()) +
                                       " per second. For another rate, set fps."});
  }
  if (parameters.has("time_unit"))
    warnings.push_back({"no_effect", "time_unit has no effect on rows with no times."});
  return times;
}

}  // namespace keyrail::table
