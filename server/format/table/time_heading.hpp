#pragma once

// What a heading says about a column of times.

#include <optional>
#include <string_view>

namespace keyrail::table {

struct TimeUnit {
  bool is_frames = false;
  double per_second = 1;   ///< Unless they are frames.
  bool is_stated = false;  ///< False if seconds are only assumed.
  bool is_known = true;    ///< False if the heading has a unit that is not understood.
};

/// The unit of that name, such as "ms" or "frames".
TimeUnit unit_named(std::string_view unit);

/// Empty unless the heading is that of a time or a frame.
std::optional<TimeUnit> time_unit(std::string_view heading);
/// For a column that is said to be the time, whatever its name.
TimeUnit assumed_time_unit(std::string_view heading);

/// Whether a time's heading is as short as `t`, which could also name a value.
bool is_short_time_heading(std::string_view heading);

}  // namespace keyrail::table
