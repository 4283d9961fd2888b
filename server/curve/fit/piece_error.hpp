#pragma once

// The largest error of one fitted piece, from its errors at a few places. A smooth error is all but equal to
// the polynomial through its values at Chebyshev points, and that polynomial's last coefficients say how
// nearly (Trefethen, Approximation Theory and Approximation Practice, chapters 4 and 8).

#include <array>
#include <cstddef>
#include <span>

namespace keyrail {

inline constexpr std::size_t kErrorProbes = 11;

/// Where to probe, as rising shares of the piece: the inner ones of 13 Chebyshev points.
const std::array<double, kErrorProbes>& probe_shares();
/// The probes at a quarter, a half and three quarters of the piece.
inline constexpr std::size_t kEarlyProbe = 3;
inline constexpr std::size_t kMiddleProbe = 5;
inline constexpr std::size_t kLateProbe = 7;

/// One component of the error, at each probe.
using ProbedErrors = std::array<double, kErrorProbes>;

struct ErrorEstimate {
  double peak = 0;  ///< The greatest length of the error, between the probes too.
  /// The size of the detail that is too fine for the probes. It is large unless the error is smooth.
  double doubt = 0;
};

/// For an error that is zero at both ends of the piece.
ErrorEstimate estimate_error(std::span<const ProbedErrors> components);

}  // namespace keyrail
