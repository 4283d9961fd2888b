#pragma once

// What a step of an edit is given, and what it gives back.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "curve/fit/reduce.hpp"
#include "document/compile/model.hpp"
#include "document/source/fields.hpp"

namespace keyrail {

/// One step, about to run. Its functions throw a Problem that points at the field in the request.
struct Step {
  Fields fields;  ///< Only those that its StepKind lists.
  Collection collection;
  const Checked* input;  ///< Null only for a step that makes a move.
  const Limits& limits;
  Progress progress;

  [[nodiscard]] const Document& document() const { return input->document; }
  [[nodiscard]] const Model& model() const { return input->model; }

  /// A number above zero.
  [[nodiscard]] std::optional<double> positive(std::string_view name) const;
  [[nodiscard]] std::optional<Vec3> point(std::string_view name) const;
  /// Refuses a step that lacks the field. `meaning` finishes the sentence "Give NAME: ...".
  void require(std::string_view name, std::string_view meaning) const;
  /// Refuses a step that has both fields.
  void allow_one_of(std::string_view first, std::string_view second) const;
};

struct StepResult {
  Document document;  ///< It is checked and compiled afterwards.
  Header reached;  ///< Figures for the reply, such as `max_error`. Every step gets `op`, `start` and `end`.
  std::vector<Warning> warnings;

  /// For a document that holds text from the request: where its settings are within it, and which field of
  /// the request a place within it came from. Without these, its problems point at the step as a whole.
  Locator locate;
  std::function<Pointer(const std::string& place)> blame;
};

/// A row of the table of steps.
struct StepKind {
  enum class Role : bool { changes_a_move, makes_a_camera };

  std::string_view op;
  std::vector<std::string_view> fields;
  /// May also throw TooMuch, which is blamed on the step's `tolerance`, or SpecError.
  StepResult (*run)(Step& step) = nullptr;
  Role role = Role::changes_a_move;
  /// Whether it handles a camera that follows, shakes or has shots. Other steps are given the camera without
  /// its shake, and never one that refers to other documents.
  bool takes_rigs = false;
};

}  // namespace keyrail
