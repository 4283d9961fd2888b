#pragma once

#include <cstdint>

namespace keyrail {

/// At an instant where a function or its derivatives jump: `leaving` is the value just after it, and
/// `arriving` the value just before.
enum class Side : std::uint8_t { leaving, arriving };

constexpr Side opposite(Side side) { return side == Side::leaving ? Side::arriving : Side::leaving; }

/// A function's value and its first three derivatives at one point.
struct Jet {
  double value = 0;
  double d1 = 0;
  double d2 = 0;
  double d3 = 0;
};

/// The chain rule. `outer` must have been evaluated at `inner.value`.
constexpr Jet compose(const Jet& outer, const Jet& inner) {
  const double rate = inner.d1;
  return {outer.value, outer.d1 * rate, outer.d2 * rate * rate + outer.d1 * inner.d2,
          outer.d3 * rate * rate * rate + 3 * outer.d2 * rate * inner.d2 + outer.d1 * inner.d3};
}

/// The inverse of a function whose jet at `argument` is `f`. Not finite where f has no slope.
constexpr Jet inverse(const Jet& f, double argument) {
  const double r = 1 / f.d1;
  const double bend = f.d2 * r;
  return {argument, r, -bend * r * r, (3 * bend * bend - f.d3 * r) * r * r * r};
}

/// offset + factor * f.
constexpr Jet affine(const Jet& f, double factor, double offset) {
  return {offset + factor * f.value, factor * f.d1, factor * f.d2, factor * f.d3};
}

}  // namespace keyrail
