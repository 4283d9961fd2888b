#pragma once

// Times that are not plain numbers: dates, times of day and timecode.

#include <cstdint>
#include <optional>
#include <string_view>

namespace keyrail::table {

inline constexpr std::int64_t kSecondsPerDay = 86'400;

enum class Notation : std::uint8_t {
  number,
  date,      ///< ISO 8601, such as 2025-03-01T10:00:00.5+01:00.
  clock,     ///< 10:00:00.5, 10:00:00 PM or 59:30.5.
  timecode,  ///< SMPTE, such as 01:00:00:12, or 01:00:00;12 for drop-frame.
  text,
};

struct ClockTime {
  Notation notation = Notation::clock;
  /// Since 1970 in UTC for a date, and else since 00:00:00. Apart from the rest, so that no digit is lost.
  std::int64_t seconds = 0;
  double rest = 0;  ///< The fraction of a second; in timecode, the frames.
  bool drops_frames = false;
  bool has_zone = false;
};

std::optional<ClockTime> read_clock(std::string_view cell);

}  // namespace keyrail::table
