#include "format/table/time_heading.hpp"

#include <algorithm>
#include <array>

#include "curve/base/names.hpp"
#include "format/table/records.hpp"

namespace keyrail::table {
namespace {

/// Units per second. A name may also end with an 's'.
constexpr auto kTimeUnits = choices<double>({{"s", 1},
                                             {"sec", 1},
                                             {"second", 1},
                                             {"ms", 1e3},
                                             {"msec", 1e3},
                                             {"milli", 1e3},
                                             {"millisecond", 1e3},
                                             {"us", 1e6},
                                             {"µs", 1e6},
                                             {"μs", 1e6},
                                             {"usec", 1e6},
                                             {"micro", 1e6},
                                             {"microsecond", 1e6},
                                             {"ns", 1e9},
                                             {"nsec", 1e9},
                                             {"nano", 1e9},
                                             {"nanosecond", 1e9},
                                             {"min", 1.0 / 60},
                                             {"minute", 1.0 / 60},
                                             {"h", 1.0 / 3600},
                                             {"hour", 1.0 / 3600},
                                             {"day", 1.0 / 86400}});

constexpr std::array<std::string_view, 7> kFrameNames{"frame",      "frames",  "framenumber", "frameno",
                                                      "frameindex", "frameid", "frame#"};
constexpr std::array<std::string_view, 5> kShortNames{"t", "tms", "tus", "tns", "tsec"};

bool is_among(std::string_view name, std::span<const std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

}  // namespace

TimeUnit unit_named(std::string_view unit) {
  if (unit.empty()) return {};
  if (is_among(unit, kFrameNames) || unit == "f") return {.is_frames = true, .is_stated = true};
  std::optional<double> per_second = kTimeUnits.find(unit);
  if (!per_second && unit.size() > 3 && unit.ends_with('s'))
    per_second = kTimeUnits.find(unit.substr(0, unit.size() - 1));
  return {false, per_second.value_or(1), per_second.has_value(), per_second.has_value()};
}

std::optional<TimeUnit> time_unit(std::string_view heading) {
  constexpr std::size_t kLongest = 100;
  if (heading.size() > kLongest) return std::nullopt;
  const Label label(heading);
  if (is_among(label.name, kFrameNames)) return unit_named("frames");
  if (label.name == "seconds") return unit_named(label.unit.empty() ? "s" : label.unit);
  if (label.name == "t" || label.name == "timecode") return unit_named(label.unit);
  if (is_among(label.name, kShortNames)) return unit_named(label.name.substr(1));
  for (const std::string_view stem : {"timestamp", "time"}) {
    if (!label.name.starts_with(stem)) continue;
    if (label.name == stem) return unit_named(label.unit);
    if (const TimeUnit unit = unit_named(label.name.substr(stem.size())); unit.is_known) return unit;
  }
  return std::nullopt;
}

TimeUnit assumed_time_unit(std::string_view heading) {
  if (const std::optional<TimeUnit> unit = time_unit(heading)) return *unit;
  const Label label(heading);
  // As in time_boot_ms.
  const std::size_t mark = heading.find_last_of("_ ");
  const TimeUnit ending = unit_named(mark == std::string_view::npos ? "" : Label(heading.substr(mark)).name);
  return label.unit.empty() && ending.is_stated ? ending : unit_named(label.unit);
}

bool is_short_time_heading(std::string_view heading) { return is_among(Label(heading).name, kShortNames); }

}  // namespace keyrail::table
