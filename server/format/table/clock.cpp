#include "format/table/clock.hpp"

#include <algorithm>
#include <chrono>
#include <string>

#include "curve/base/names.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail::table {
namespace {

constexpr std::int64_t kMinute = 60;
constexpr std::int64_t kHour = 3600;

/// Each method moves past what it reads. After a failed one, the whole cell is given up.
class Cursor {
 public:
  explicit Cursor(std::string_view text) : rest_(text) {}

  [[nodiscard]] std::string_view rest() const { return trimmed(rest_); }
  [[nodiscard]] std::size_t digits_ahead() const {
    return std::min(rest_.size(), rest_.find_first_not_of("0123456789"));
  }

  bool take(std::string_view any_of) {
    const bool found = !rest_.empty() && any_of.find(rest_.front()) != std::string_view::npos;
    if (found) rest_.remove_prefix(1);
    return found;
  }

  /// From `least` to `most` digits.
  std::optional<int> whole(std::size_t least, std::size_t most) {
    const std::size_t count = std::min(digits_ahead(), most);
    if (count < least) return std::nullopt;
    const auto number = static_cast<int>(*parse_integer(rest_.substr(0, count)));
    rest_.remove_prefix(count);
    return number;
  }

  /// The digits after a decimal mark, if one comes next.
  std::optional<double> fraction() {
    if (!take(".,")) return std::nullopt;
    const std::string digits(rest_.substr(0, digits_ahead()));
    rest_.remove_prefix(digits.size());
    return parse_number("0." + digits);
  }

 private:
  std::string_view rest_;
};

std::optional<std::int64_t> seconds_of(std::optional<int> hours, std::optional<int> minutes,
                                       std::optional<int> seconds) {
  // Second 60 is a leap second.
  if (!hours || !minutes || !seconds || *minutes >= kMinute || *seconds > kMinute) return std::nullopt;
  return *hours * kHour + *minutes * kMinute + *seconds;
}

/// Applies what follows a time of day: nothing, AM or PM, or a zone. False for anything else.
bool apply_ending(std::string_view ending, std::int64_t hours, ClockTime& time) {
  constexpr std::int64_t kNoon = 12;
  if (ending.empty()) return true;
  if (!ending.starts_with('-') && (same_name(ending, "am") || same_name(ending, "pm"))) {
    time.seconds += (hours % kNoon - hours + (same_name(ending, "pm") ? kNoon : 0)) * kHour;
    return hours <= kNoon;
  }
  time.has_zone = true;
  if (ending == "Z" || ending == "z" || ending == "UTC" || ending == "GMT") return true;
  Cursor zone(ending);
  if (!zone.take("+-")) return false;
  const std::optional<int> zone_hours = zone.whole(2, 2);
  zone.take(":");
  const std::optional<std::int64_t> offset = seconds_of(zone_hours, zone.whole(2, 2).value_or(0), 0);
  time.seconds -= offset.value_or(0) * (ending.starts_with('-') ? -1 : 1);
  return offset && zone.rest().empty();
}

/// The year comes first, so the order of month and day is not in doubt. EXIF puts colons between them.
std::optional<ClockTime> read_date(Cursor text) {
  constexpr std::string_view kMarks = "-/:.";
  const std::optional<int> year = text.whole(4, 4);
  const std::size_t least = text.take(kMarks) ? 1 : 2;
  const std::optional<int> month = text.whole(least, 2);
  const bool has_marks = text.take(kMarks);
  const std::optional<int> day = text.whole(least, 2);
  if (!year || !month || !day || has_marks != (least == 1)) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(*year) / *month / *day;
  if (!date.ok()) return std::nullopt;
  ClockTime time{Notation::date, std::chrono::sys_days(date).time_since_epoch().count() * kSecondsPerDay};
  if (text.rest().empty()) return has_marks ? std::optional(time) : std::nullopt;

  if (!text.take("Tt ")) return std::nullopt;
  const std::optional<int> hours = text.whole(least, 2);
  text.take(":");
  const std::optional<int> minutes = text.whole(2, 2);
  text.take(":");
  const std::optional<std::int64_t> seconds = seconds_of(hours, minutes, text.whole(2, 2).value_or(0));
  if (!seconds || *seconds > kSecondsPerDay) return std::nullopt;
  time.seconds += *seconds;
  time.rest = text.fraction().value_or(0);
  return apply_ending(text.rest(), *hours, time) ? std::optional(time) : std::nullopt;
}

std::optional<ClockTime> read_time_of_day(Cursor text) {
  const std::optional<int> first = text.whole(1, 2);
  if (!text.take(":;")) return std::nullopt;
  const std::optional<int> second = text.whole(2, 2);
  if (!text.take(":;")) {
    // Without a fraction, 10:30 could be hours or minutes.
    const std::optional<double> fraction = text.fraction();
    const std::optional<std::int64_t> seconds = seconds_of(0, first, second);
    if (!fraction || !seconds || !text.rest().empty()) return std::nullopt;
    return ClockTime{Notation::clock, *seconds, *fraction};
  }
  const std::optional<std::int64_t> seconds = seconds_of(first, second, text.whole(2, 2));
  if (!seconds) return std::nullopt;
  if (const bool drops = text.take(";"); drops || text.take(":")) {
    const std::optional<int> frames = text.whole(2, 3);
    if (!frames || !text.rest().empty()) return std::nullopt;
    return ClockTime{Notation::timecode, *seconds, static_cast<double>(*frames), drops};
  }
  ClockTime time{Notation::clock, *seconds, text.fraction().value_or(0)};
  return apply_ending(text.rest(), *first, time) ? std::optional(time) : std::nullopt;
}

}  // namespace

std::optional<ClockTime> read_clock(std::string_view cell) {
  constexpr std::size_t kLongest = 64;
  const Cursor text(cell);
  if (text.digits_ahead() == 0 || cell.size() > kLongest) return std::nullopt;
  return text.digits_ahead() > 2 ? read_date(text) : read_time_of_day(text);
}

}  // namespace keyrail::table
