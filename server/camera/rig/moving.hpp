#pragma once

// A point that is computed rather than keyed, with its derivatives.

#include <array>
#include <functional>

#include "curve/analysis/continuity.hpp"
#include "curve/math/quaternion.hpp"

namespace keyrail {

/// A point, and then its velocity, acceleration and jerk.
using Derivatives = std::array<Vec3, 4>;

/// Gives the derivatives up to `order`. It may leave the higher ones zero.
using Moving = std::function<Derivatives(double time, std::size_t order, Side side)>;

Derivatives derivatives_of(const Track& track, double time, std::size_t order, Side side);

/// The product of a number and a point that both change (Leibniz's rule).
Derivatives scaled(const Derivatives& point, const Jet& factor);

/// A point that is given in the axes of something that turns, as seen from the world.
Derivatives turned(const Derivatives& local, const Turning& turning, double time, std::size_t order,
                   Side side);

/// The angular velocity of an orientation that has no formula for it, from its values just beside `time`. It
/// is good to about one part in a million.
Vec3 measured_angular_velocity(const std::function<Quat(double time, Side side)>& rotation, double time,
                               Side side);

}  // namespace keyrail
