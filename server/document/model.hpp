#pragma once

// From what a user sent to what can be sampled.

#include <optional>
#include <string>
#include <vector>

#include "camera/camera.hpp"
#include "document/parse.hpp"

namespace keyrail {

class Surface;

/// A compiled document. Exactly one of the pointers is set.
struct Model {
  TrackPtr track;
  RotationTrackPtr rotation;
  CameraPtr camera;
  bool is_scalar = false;  ///< The track's values are bare numbers, not arrays.
  std::shared_ptr<const Surface> surface;

  /// A surface has neither a span nor a journey.
  [[nodiscard]] const Span& span() const { return camera ? camera->span() : journey().span(); }
  /// What distance means: along a track, along a camera's position, or degrees turned.
  [[nodiscard]] const Journey& journey() const {
    if (camera) return camera->position().journey();
    return track ? track->journey() : rotation->journey();
  }
};

/// A document that is known to compile.
struct Checked {
  Document document;
  Model model;
  std::vector<Warning> warnings;
  std::optional<std::string> id;  ///< If the text named one.
};

/// Reads, checks and compiles a body in UTF-8 or UTF-16. Throws a Problem.
Checked read_document(Collection collection, std::string body, const Limits& limits);

/// Checks and compiles a document. Without a locator, its problems and warnings point nowhere.
Checked check_document(Document document, const Locator& locate = {},
                       const std::optional<Limits>& limits = {});

/// The `name` of a checked document.
std::optional<std::string> name_of(const Document& document);

/// Adds the keys of a body, which is {"keys": [...]} or a bare array, merging each into any key at its time.
/// What the document has compiled to, if given, saves compiling most of it again.
Checked add_keys(const Document& document, std::string body, const Limits& limits,
                 const Model* compiled = nullptr);

/// Removes the keys from one time to another, both included. Empty if there are none.
std::optional<Checked> remove_keys(const Document& document, double from, double to,
                                   const Model* compiled = nullptr);

}  // namespace keyrail
