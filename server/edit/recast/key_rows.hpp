#pragma once

// Rewriting a document's keys one by one.

#include <functional>
#include <optional>
#include <vector>

#include "document/source/document.hpp"

namespace keyrail {

std::vector<Key> unpack_keys(const KeyList& list);

/// The keys must be in order of time.
KeyList pack_keys(const std::vector<Key>& keys, const std::optional<FrameRate>& rate);

/// The list with each key changed. They must stay in order of time.
KeyList map_keys(const KeyList& list, const std::function<void(Key&)>& change);

/// A key that gave a frame still does if the time is on a whole frame.
void set_key_time(Key& key, double time, const std::optional<FrameRate>& rate);

/// Passes a field's numbers through a function, if the key has the field. A bare number stays one.
void map_field(Key& key, KeyField field, const std::function<Vector(const Vector&)>& map);

/// Sets a field to a bare number or to an array.
void set_field(Key& key, KeyField field, const Vector& numbers, bool is_array);

/// The scheme of the segment that leaves a key, in a track or a camera with these members.
Interpolation scheme_leaving(const Key& key, const Header& header);

/// Moves and stretches time: `from` goes to `to`, and every interval is multiplied by `factor`.
struct LinearTimeMap {
  double from = 0;
  double to = 0;
  double factor = 1;

  [[nodiscard]] double operator()(double time) const {
    return factor == 1 && from == to ? time : to + (time - from) * factor;
  }
  [[nodiscard]] LinearTimeMap inverse() const { return {to, from, 1 / factor}; }
};

/// Applies a map with a positive factor to a track, or to a camera's own keys and period. Returns false, and
/// changes nothing, for a free-form curve that would no longer start at 0.
bool map_times(Document& document, const LinearTimeMap& map);

}  // namespace keyrail
