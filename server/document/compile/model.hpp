#pragma once

// From what a user sent to what can be sampled.

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "camera/camera.hpp"
#include "document/source/parse.hpp"
#include "document/source/references.hpp"

namespace keyrail {

class Surface;
using SurfacePtr = std::shared_ptr<const Surface>;

/// A track of numbers or vectors.
struct ValueTrack {
  TrackPtr track;
  bool is_scalar = false;  ///< Its values are written as bare numbers, not as arrays.
};

/// A compiled document: one of four kinds. A copy shares what was compiled.
class Model {
 public:
  explicit Model(ValueTrack track) : kind_(std::move(track)) {}
  explicit Model(RotationTrackPtr rotation) : kind_(std::move(rotation)) {}
  explicit Model(CameraPtr camera) : kind_(std::move(camera)) {}
  explicit Model(SurfacePtr surface) : kind_(std::move(surface)) {}

  /// Calls the function that takes the model's kind. Leaving a kind out does not compile.
  template <class... Functions>
  decltype(auto) visit(Functions... functions) const {
    struct Overloads : Functions... {
      using Functions::operator()...;
    };
    return std::visit(Overloads{std::move(functions)...}, kind_);
  }

  // For code that handles one kind only. Each is null if the model is of another kind.
  [[nodiscard]] const TrackPtr& track() const { return as<ValueTrack>().track; }
  [[nodiscard]] const RotationTrackPtr& rotation() const { return as<RotationTrackPtr>(); }
  [[nodiscard]] const CameraPtr& camera() const { return as<CameraPtr>(); }
  [[nodiscard]] const SurfacePtr& surface() const { return as<SurfacePtr>(); }
  [[nodiscard]] bool is_scalar() const { return as<ValueTrack>().is_scalar; }

  /// Throws std::logic_error for a surface, which does not move.
  [[nodiscard]] const Span& span() const;
  /// What distance means: along a track, along a camera's position, or degrees turned. Throws like span().
  [[nodiscard]] const Journey& journey() const;

 private:
  template <class Kind>
  static inline const Kind kNone{};

  template <class Kind>
  [[nodiscard]] const Kind& as() const {
    const Kind* held = std::get_if<Kind>(&kind_);
    return held != nullptr ? *held : kNone<Kind>;
  }

  std::variant<ValueTrack, RotationTrackPtr, CameraPtr, SurfacePtr> kind_;
};

/// The documents that a camera refers to, compiled.
using Referents = std::map<Address, Model>;
/// Finds what a camera refers to, all as of one instant. It leaves out what does not exist.
using Resolver = std::function<Referents(std::span<const Reference> references)>;

/// A document that is known to compile.
struct Checked {
  Document document;
  Model model;
  std::vector<Warning> warnings;
  std::optional<std::string> id;  ///< If the text named one.
  Referents referents;
};

/// The `name` of a checked document.
std::optional<std::string> name_of(const Document& document);

}  // namespace keyrail
