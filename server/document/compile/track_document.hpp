#pragma once

// What the members and keys of a track document mean. A camera's channels are built from the same parts.

#include <map>
#include <string>
#include <vector>

#include "document/compile/model.hpp"
#include "document/source/fields.hpp"

namespace keyrail {

class FreeForm;

/// Where a document stands in the body, and where its warnings go.
struct Context {
  std::string pointer;
  Locator locate;
  Limits limits;
  std::vector<Warning>& warnings;

  [[noreturn]] void refuse(std::string_view code, const Setting& place, const std::string& detail) const {
    throw Problem::in_body(code, locate(place), detail);
  }
  /// Warns of a setting that has no effect. `count` is how many keys have it.
  void warn_ignored(const Setting& place, const std::string& reason, std::size_t count = 1) const;
};

/// A track that is read but not yet compiled.
struct TrackDraft {
  TrackSpec spec;
  Pacing pacing;
  bool is_scalar = false;
  bool is_rotation = false;
  EulerAxes axes;
  /// In place of keys. The spec then has two that stand for its ends, at 0 and at its duration.
  std::shared_ptr<const FreeForm> form;
};

/// What a camera asks of a track document that is one of its channels.
struct ChannelRole {
  enum class Values : std::uint8_t { plain, rotation, euler };
  Values values = Values::plain;
  Space space = Space::gltf;
  EulerOrder euler_order = EulerOrder::xyz;
};

/// The members that tracks and cameras share, but for `id`, which a stored document does not have.
std::vector<std::string_view> shared_fields();

/// Checks `name` and `meta`, and drops what a reply adds to a document so that it can be sent back.
void check_labels(Fields& fields);
TrackSettings read_settings(Fields& fields);
Pacing read_pacing(Fields& fields);

/// Copies keys' settings into a spec, reading each distinct ease once.
class KeySettings {
 public:
  /// The interpolation, ease, tension, continuity and bias.
  void copy_scheme(const Key& key, TrackSpec& spec, std::size_t index);
  /// The tangents, handles and weights. Throws SpecError.
  static void copy_handles(const Key& key, TrackSpec& spec, std::size_t index, std::size_t width);

 private:
  std::map<std::string, EasePtr, std::less<>> eases_;
};

/// Whether a rotation's keys are to be interpolated as Euler angles or as quaternions.
enum class RotationNumbers : std::uint8_t { euler, quaternion };
RotationNumbers rotation_numbers(const KeyList& keys, KeyField quaternion, bool shortest);
/// A key's rotation in those numbers. Throws SpecError.
Vector rotation_value(const Key& key, std::size_t index, KeyField quaternion, RotationNumbers numbers,
                      const EulerAxes& axes);

TrackDraft draft_track(Document& document, const Context& context, const ChannelRole& role = {});
Model compile_draft(const TrackDraft& draft, const Context& context);

}  // namespace keyrail
