#pragma once

// A camera key's `matrix`, which stands for its position and rotation.

#include "document/source/key.hpp"

namespace keyrail {

inline constexpr std::size_t kMatrixSize = 16;

/// Replaces the matrix, if the key has one, with the position and the rotation in it. Scale is removed.
/// Throws SpecError, naming the key as `index`.
void expand_matrix(Key& key, std::size_t index);

/// Whether the axes of a matrix that expand_matrix() takes are clearly not at right angles.
bool is_sheared(std::span<const double> matrix);

}  // namespace keyrail
