#pragma once

// What the members and keys of a track document mean. A camera's channels are built from the same parts.

#include <map>
#include <string>
#include <vector>

#include "document/compile/context.hpp"
#include "document/compile/model.hpp"
#include "document/source/fields.hpp"

namespace keyrail {

class FreeForm;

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
  enum class Values : std::uint8_t { plain, roll, rotation, euler };
  Values values = Values::plain;
  Space space = Space::gltf;
  EulerOrder euler_order = EulerOrder::xyz;
  bool unwrap = false;  ///< Unless the track says otherwise.
};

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

/// Adds whole turns to angles in degrees, so that each goes the short way from the key before.
void unwrap_angles(TrackSpec& spec);

TrackDraft draft_track(Document& document, const Context& context, const ChannelRole& role = {});
Model compile_draft(const TrackDraft& draft, const Context& context);

}  // namespace keyrail
