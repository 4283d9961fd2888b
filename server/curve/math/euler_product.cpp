#include "curve/math/euler_product.hpp"

#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/math/sine.hpp"

namespace keyrail {

inline Quat EulerProduct::product(const Vec3& sines, const Vec3& cosines) const {
  const Vec3 s = sines * signs_;
  const Vec3& c = cosines;
  const double cc = c.y * c.z;
  const double ss = s.y * s.z;
  const double sc = s.y * c.z;
  const double cs = c.y * s.z;
  // Adding zero turns -0 into 0.
  return {c.x * cc + mixed_.w * s.x * ss + 0, s.x * cc + mixed_.x * c.x * ss + 0,
          c.x * sc + mixed_.y * s.x * cs + 0, c.x * cs + mixed_.z * s.x * sc + 0};
}

Quat EulerProduct::operator()(const Vec3& degrees) const {
  Vec3 sines;
  Vec3 cosines;
  for (int axis = 0; axis < 3; ++axis) {
    const SineCosine half = half_angle(degrees[axis]);
    sines[axis] = half.sine;
    cosines[axis] = half.cosine;
  }
  return product(sines, cosines);
}

void EulerProduct::sample(std::span<double> degrees, double* out) const {
  RowBlock<3> cosines;
  half_angles(degrees, cosines.data());
  simd_for(degrees.size() / 3, [*this, out, sine = degrees.data(), cosine = cosines.data()](std::size_t i) {
    set_row(out, i, product(vec3_row(sine, i), vec3_row(cosine, i)));
  });
}

}  // namespace keyrail
