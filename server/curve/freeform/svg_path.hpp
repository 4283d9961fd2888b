#pragma once

#include <complex>
#include <string_view>
#include <variant>
#include <vector>

namespace keyrail {

/// x and y.
using SvgPoint = std::complex<double>;

/// Two, three or four control points.
using SvgBezier = std::vector<SvgPoint>;

/// An elliptical arc as path data gives it. Its ends differ, and its radii are positive.
struct SvgArc {
  SvgPoint from;
  SvgPoint to;
  SvgPoint radii;
  double degrees = 0;
  bool is_large = false;
  bool sweeps_up = false;  ///< Towards greater angles.
};

using SvgStroke = std::variant<SvgBezier, SvgArc>;

/// The drawing commands of one subpath (SVG 1.1, section 8.3), in absolute coordinates. A Z of no length is
/// left out. Throws SpecError, naming the character at fault.
std::vector<SvgStroke> parse_svg_path(std::string_view data);

}  // namespace keyrail
