#pragma once

// The answers to questions about a whole motion, as the members of a JSON object.

#include <optional>

#include "curve/fit/bezier_path.hpp"
#include "curve/math/basis.hpp"
#include "curve/math/grid.hpp"
#include "document/compile/model.hpp"

namespace keyrail {

struct ReportOptions {
  std::optional<Space> space;
  const Surface* surface = nullptr;  ///< What a camera must keep clear of.
  bool has_joints = true;
};

/// `space` is for a camera, and by default its own. All of these may throw TooMuch, and this one a Problem.
void write_report(JsonWriter& json, const Model& model, const ReportOptions& options);
/// The model must not be a rotation, and the point must have its dimension.
void write_closest(JsonWriter& json, const Model& model, const Vector& point, std::optional<Space> space);
void write_segments(JsonWriter& json, const Model& model, const Accuracy& accuracy,
                    std::optional<Space> space);

void write_basis(JsonWriter& json, const Basis& basis, const Grid& places);
/// The member `warnings` of a write's reply.
std::string warnings_json(std::span<const Warning> warnings);

}  // namespace keyrail
