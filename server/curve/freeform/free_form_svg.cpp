#include <algorithm>
#include <cmath>
#include <numbers>

#include "curve/base/error.hpp"
#include "curve/freeform/free_form.hpp"
#include "curve/freeform/svg_path.hpp"

namespace keyrail {
namespace {

using std::numbers::pi;

Vector to_vector(SvgPoint point) { return {point.real(), point.imag()}; }

/// An elliptical arc is an arc of the unit circle, scaled and rotated. Its parameter is the angle on that
/// circle (SVG 1.1, appendix F.6).
void add_arc(FreeForm& form, double end, const SvgArc& arc) {
  const SvgPoint turn = std::polar(1.0, std::fmod(arc.degrees, 360) * pi / 180);
  SvgPoint radii = arc.radii;
  const SvgPoint level = (arc.to - arc.from) / 2.0 / turn;
  SvgPoint half(level.real() / radii.real(), level.imag() / radii.imag());
  // Radii too small to reach from one end to the other are enlarged until they just do, which makes half an
  // ellipse. Radii within rounding of that count too, since the centre is very sensitive there.
  constexpr double kRounding = 1e-15;
  const bool is_half = std::abs(half) > 1 - kRounding;
  if (is_half) {
    radii *= std::abs(half);
    half /= std::abs(half);
  }
  const double minor_angle = is_half ? pi : 2 * std::asin(std::abs(half));
  const double sweep = (arc.is_large ? 2 * pi - minor_angle : minor_angle) * (arc.sweeps_up ? 1 : -1);
  const double start = std::arg(half) - std::copysign(pi / 2, sweep) - sweep / 2;
  if (!std::isfinite(start + radii.real() + radii.imag())) {
    throw SpecError("overflow", {{}, "d"},
                    "An arc's radii are too large or too small for its ends. Rescale the path.");
  }

  const auto to_plane = [&](SvgPoint p) {
    return SvgPoint(p.real() * radii.real(), p.imag() * radii.imag()) * turn;
  };
  const FreeForm::Series series = [&](double centre, double radius, std::span<long double> terms) {
    // Measure from the arc's start, not from its centre, which may be so far away that digits are lost.
    const double swept = sweep * centre;
    SvgPoint term =
        arc.from + to_plane(SvgPoint(0, 2 * std::sin(swept / 2)) * std::polar(1.0, start + swept / 2));
    SvgPoint on_circle = std::polar(1.0, start + swept);
    for (std::size_t k = 0; k < FreeForm::kSeriesTerms; ++k) {
      terms[2 * k] = term.real();
      terms[2 * k + 1] = term.imag();
      on_circle *= SvgPoint(0, sweep * radius / static_cast<double>(k + 1));
      term = to_plane(on_circle);
    }
  };
  form.add_analytic(end, series, to_vector(arc.from), to_vector(arc.to), std::abs(arc.to - arc.from));
}

}  // namespace

FreeForm svg_path_curve(std::string_view data) {
  const std::vector<SvgStroke> strokes = parse_svg_path(data);
  FreeForm form(2);
  for (std::size_t i = 0; i < strokes.size(); ++i) {
    const double end = static_cast<double>(i + 1) / static_cast<double>(strokes.size());
    form.add_joint();
    if (const auto* arc = std::get_if<SvgArc>(&strokes[i])) {
      add_arc(form, end, *arc);
      continue;
    }
    Points points{{}, 2};
    for (const SvgPoint point : std::get<SvgBezier>(strokes[i]))
      points.numbers.insert(points.numbers.end(), {point.real(), point.imag()});
    form.add_bezier(end, points);
  }
  return form;
}

}  // namespace keyrail
