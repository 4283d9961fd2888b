#include "document/source/key_matrix.hpp"

#include <cmath>

#include "camera/aim/frame.hpp"
#include "curve/base/error.hpp"

namespace keyrail {
namespace {

/// Files that keep four decimals are about this far from exact.
constexpr double kRounding = 1e-3;
/// Inverting a matrix in floats leaves its last row about this far from 0, 0, 0, 1.
constexpr double kFloatNoise = 1e-5;
/// Three unit axes that span less volume than this are taken to lie in a plane.
constexpr double kLeastVolume = 0.1;

Vec3 unit_axis(std::span<const double> matrix, std::size_t column) {
  const std::span<const double> axis = matrix.subspan(4 * column, 3);
  return to_vec3(axis) / norm(axis);
}

}  // namespace

void expand_matrix(Key& key, std::size_t index) {
  if (!key.has(KeyField::matrix)) return;
  const auto fault = [&](const char* code, const char* detail) {
    return SpecError(code, {index, "matrix"}, detail);
  };
  if (key.has_any(std::array{KeyField::position, KeyField::rotation, KeyField::euler})) {
    throw fault(
        "conflicting_fields",
        "A matrix gives both the position and the rotation, and the key has one of those too. Remove it.");
  }
  const std::span<const double> matrix = key.row(KeyField::matrix);
  if (matrix.size() != kMatrixSize)
    throw fault("shape_mismatch", "A matrix is 16 numbers, column by column, or 3 or 4 rows of 4.");
  if (!(norm(Vector{matrix[3], matrix[7], matrix[11], matrix[15] - 1}) < kFloatNoise)) {
    throw fault(
        "out_of_range",
        "The matrix's last row is not 0, 0, 0, 1, so it is probably transposed. 16 numbers go column by "
        "column, with the position last; in rows of 4, each row ends with a part of the position.");
  }
  const glm::dmat3 axes(unit_axis(matrix, 0), unit_axis(matrix, 1), unit_axis(matrix, 2));
  const double volume = glm::determinant(axes);
  if (volume < -kLeastVolume) {
    throw fault("out_of_range",
                "The matrix is a mirror, which no rotation can be. If it is from a tool of the other "
                "handedness, give it as that tool has it, and set 'space'.");
  }
  if (!(volume > kLeastVolume))
    throw fault("out_of_range", "The matrix's axes are zero or lie in one plane, so it has no rotation.");

  const Vector position(matrix.subspan(12, 3));
  key.erase(KeyField::matrix);
  key.set_array(KeyField::position, position);
  key.set_array(KeyField::rotation, to_vector(*nearest_orientation(axes[0], axes[1], axes[2])));
}

bool is_sheared(std::span<const double> matrix) {
  for (std::size_t column = 0; column < 3; ++column) {
    if (std::abs(glm::dot(unit_axis(matrix, column), unit_axis(matrix, (column + 1) % 3))) > kRounding)
      return true;
  }
  return false;
}

}  // namespace keyrail
