#pragma once

// Each curve has its own loops and extrapolation, but a track that is made from several has only one pair.

#include <cstdint>
#include <string>

#include "format/anim/anim_curve.hpp"
#include "format/anim/reading.hpp"

namespace keyrail::anim {

/// How a result depends on the curves that it is made from. Endings that drift carry over only if linearly.
enum class Dependence : std::uint8_t { linear, general };

/// The span and the endings of a result that is made from some curves. Where no one pair of endings fits them
/// all, their cycles are unrolled over `range`, the file's time range, with a warning about `subject`.
Span align(const CurveGroup& group, Dependence dependence, const Span& range, const std::string& subject,
           Reading& reading);

/// That warning, for a reader that unrolls an ending itself.
void warn_of_cut_ending(const std::string& subject, Reading& reading);

}  // namespace keyrail::anim
