#pragma once

#include <cstdint>

#include "curve/base/names.hpp"
#include "curve/math/jet.hpp"

namespace keyrail {

enum class Extrapolation : std::uint8_t { hold, linear, loop, loop_offset, ping_pong };

inline constexpr auto kExtrapolations = choices<Extrapolation>({{"hold", Extrapolation::hold},
                                                                {"linear", Extrapolation::linear},
                                                                {"loop", Extrapolation::loop},
                                                                {"loop-offset", Extrapolation::loop_offset},
                                                                {"ping-pong", Extrapolation::ping_pong}});

/// A time outside a span, mapped to the time within it that has the same state.
struct Resolved {
  double time = 0;
  Side side = Side::leaving;
  double direction = 1;  ///< -1 while a ping-pong runs back, and 0 beyond an end that holds or is linear.
  double cycles = 0;     ///< Which repeat of the span this is: 0 within it, and negative before it.
  double offsets = 0;    ///< For loop-offset: how many times to add the last value minus the first.
  double beyond = 0;     ///< For linear: seconds past the end, or minus the seconds before the start.
};

/// The time that a motion covers, in seconds, and what it does outside.
struct Span {
  double start = 0;
  double end = 0;
  Extrapolation before = Extrapolation::hold;
  Extrapolation after = Extrapolation::hold;

  [[nodiscard]] double duration() const { return end - start; }
  [[nodiscard]] bool contains(double time) const { return time >= start && time <= end; }
  [[nodiscard]] Resolved resolve(double time, Side side) const;
};

}  // namespace keyrail
