#pragma once

// The interpolation schemes, and the one table that describes them. Parsing, storage, compiling, rotations
// and the check for ignored settings all read this table.
//
// To add a cubic scheme, write its tangent rule in a file of its own. Then declare the rule here, and append
// an enumerator and a row.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "curve/base/names.hpp"

namespace keyrail {

/// Stored documents hold these numbers, so only ever append.
enum class Interpolation : std::uint8_t {
  step,
  nearest,
  linear,
  ease,
  hermite,
  bezier,
  catmull_rom,
  cardinal,
  kochanek_bartels,
  centripetal,
  chordal,
  monotone,
  natural,
};

struct Chain;

/// Computes the tangents of a run of keys. See slopes.hpp.
using TangentRule = void (*)(const Chain& chain);

/// Kochanek and Bartels 1984. Dividing by the time between a key's two neighbours keeps velocity continuous
/// when keys are unevenly spaced.
void tcb_slopes(const Chain& chain);
/// Barry and Goldman 1988, with knots spaced by the square root of the distance between keys.
void centripetal_slopes(const Chain& chain);
/// The same, with knots spaced by the distance itself.
void chordal_slopes(const Chain& chain);
/// Fritsch and Butland 1984 (PCHIP). The tangent at an end comes from the three keys nearest to it.
void monotone_slopes(const Chain& chain);
/// The C2 cubic spline, with no acceleration at open ends.
void natural_slopes(const Chain& chain);

/// What a scheme puts between two keys.
enum class SegmentShape : std::uint8_t {
  hold,          ///< The first key's value.
  hold_nearest,  ///< The first key's value until halfway, and then the second's.
  line,          ///< A straight line, or a slerp.
  eased_line,    ///< The same, with its timing shaped by an ease.
  cubic,         ///< A cubic, from the tangents at the two keys.
};

struct SchemeInfo {
  Interpolation scheme;
  std::string_view name;     ///< As replies spell it.
  std::string_view alias{};  ///< Another name that is accepted, or empty.
  SegmentShape shape = SegmentShape::cubic;
  /// Gives a cubic scheme the tangents that its keys leave out.
  TangentRule tangents = nullptr;
  /// Whether the rule reads tension, continuity and bias.
  bool follows_tcb = false;
  /// Whether keys may have weights, and one of a key's tangents stands in for a missing other.
  /// Such a scheme interpolates a quaternion component by component, as glTF does.
  bool has_handles = false;
  /// Whether keys may give `in_handle` and `out_handle`.
  bool takes_handle_offsets = false;
  /// Whether a key's tangents depend only on the keys next to it, so that an edit need not recompile the
  /// whole track.
  bool is_local = true;
};

inline constexpr auto kSchemeTable = std::to_array<SchemeInfo>({
    {.scheme = Interpolation::step, .name = "step", .shape = SegmentShape::hold},
    {.scheme = Interpolation::nearest, .name = "nearest", .shape = SegmentShape::hold_nearest},
    {.scheme = Interpolation::linear, .name = "linear", .shape = SegmentShape::line},
    {.scheme = Interpolation::ease, .name = "ease", .shape = SegmentShape::eased_line},
    {.scheme = Interpolation::hermite,
     .name = "hermite",
     .tangents = tcb_slopes,
     .follows_tcb = true,
     .has_handles = true},
    {.scheme = Interpolation::bezier,
     .name = "bezier",
     .tangents = tcb_slopes,
     .follows_tcb = true,
     .has_handles = true,
     .takes_handle_offsets = true},
    {.scheme = Interpolation::catmull_rom,
     .name = "catmull-rom",
     .tangents = tcb_slopes,
     .follows_tcb = true},
    {.scheme = Interpolation::cardinal, .name = "cardinal", .tangents = tcb_slopes, .follows_tcb = true},
    {.scheme = Interpolation::kochanek_bartels,
     .name = "kochanek-bartels",
     .alias = "tcb",
     .tangents = tcb_slopes,
     .follows_tcb = true},
    {.scheme = Interpolation::centripetal, .name = "centripetal", .tangents = centripetal_slopes},
    {.scheme = Interpolation::chordal, .name = "chordal", .tangents = chordal_slopes},
    {.scheme = Interpolation::monotone, .name = "monotone", .tangents = monotone_slopes},
    {.scheme = Interpolation::natural, .name = "natural", .tangents = natural_slopes, .is_local = false},
});

/// Whether the table has a row for this value. A number read from storage may have none.
constexpr bool is_known(Interpolation scheme) {
  return static_cast<std::size_t>(scheme) < kSchemeTable.size();
}

/// Throws std::out_of_range unless is_known(scheme).
constexpr const SchemeInfo& scheme_info(Interpolation scheme) {
  return kSchemeTable.at(static_cast<std::size_t>(scheme));
}

static_assert(std::ranges::all_of(kSchemeTable,
                                  [](const SchemeInfo& row) {
                                    return scheme_info(row.scheme).name == row.name;
                                  }),
              "The rows of kSchemeTable must be in the order of Interpolation.");

constexpr bool is_cubic(Interpolation scheme) { return scheme_info(scheme).shape == SegmentShape::cubic; }
constexpr bool has_handles(Interpolation scheme) { return scheme_info(scheme).has_handles; }
constexpr bool follows_tcb(Interpolation scheme) { return scheme_info(scheme).follows_tcb; }

/// The table's names and aliases, for parsing and printing.
inline constexpr auto kInterpolations = [] {
  constexpr auto kAliases = static_cast<std::size_t>(
      std::ranges::count_if(kSchemeTable, [](const SchemeInfo& row) { return !row.alias.empty(); }));
  Choices<Interpolation, kSchemeTable.size() + kAliases> names{};
  std::size_t next = 0;
  for (const SchemeInfo& row : kSchemeTable) {
    names.entries[next++] = {row.name, row.scheme};
    if (!row.alias.empty()) names.entries[next++] = {row.alias, row.scheme};
  }
  return names;
}();

}  // namespace keyrail
