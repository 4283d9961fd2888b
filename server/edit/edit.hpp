#pragma once

// Edits: steps such as {"op": "smooth", "tolerance": 0.01}, applied in order to a track or a camera.
// Everything here throws a Problem that names the cause, and points at the field as "/steps/1/factor".

#include <string>
#include <vector>

#include "curve/fit/reduce.hpp"
#include "document/compile/model.hpp"

namespace keyrail {

struct StepKind;

struct Edited {
  /// `result.model` plays it, and document_json(result.document) writes it. Its warnings include the steps'.
  Checked result;
  std::vector<Header> reached;  ///< For each step, the figures that it reports.
};

/// A list of steps that has been read. It can be applied any number of times, from any thread.
class Edit {
 public:
  static constexpr std::size_t kMostSteps = 64;

  /// `steps` is a JSON array. `resolve` finds the documents that a camera refers to.
  explicit Edit(std::string_view steps, const Limits& limits = {}, Resolver resolve = {});

  /// False if the first step makes a move from nothing.
  [[nodiscard]] bool needs_document() const;

  /// `document` may be null if the edit needs none.
  [[nodiscard]] Edited apply(Collection collection, const Checked* document,
                             const Progress& progress = {}) const;
  /// For a document as JSON text, or an empty text for none. Its problems point below "/document".
  [[nodiscard]] Edited apply(Collection collection, std::string document,
                             const Progress& progress = {}) const;

 private:
  struct Entry {
    const StepKind* kind;
    Header fields;
  };

  std::vector<Entry> steps_;
  Limits limits_;
  Resolver resolve_;
};

}  // namespace keyrail
