#include "curve/math/small_turn.hpp"

#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {

void sample_slerp(const Quat& start, const Vec3& turn, double from, double rate,
                  std::span<const double> times, double* out) {
  simd_for(times.size(), [=](std::size_t i) {
    const Vec3 part = turn * ((times[i] - from) * rate);
    Quat q = start * small_turn(part);
    q.x = glm::dot(part, part) <= kSmallTurnSquared ? q.x : kGap;
    set_row(out, i, q);
  });
}

}  // namespace keyrail
