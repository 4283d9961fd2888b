#pragma once

// A camera's keys as one list, wherever they are kept: on the camera itself, or in its channels' tracks.

#include <span>

#include "document/change/key_merge.hpp"
#include "document/compile/model.hpp"

namespace keyrail {

/// The keys of a document as the key routes show them. For a camera, keys at one time become one key, which
/// has the position's tangents and the settings on which its channels agree. With `only`, just that channel's
/// keys.
KeyList listed_keys(const Document& document, const CameraChannel* only = nullptr);

/// The size of listed_keys(after), where that of listed_keys(before) is `count`. It reads only the pages
/// around those that differ.
std::size_t listed_count(const Document& after, const Document& before, std::size_t count);

/// Makes a channel a track of its own, with the same motion, so that its keys can change and no other's do.
/// A channel that is a constant, or is missing, becomes a track with no keys yet.
void detach_channel(Document& camera, const CameraChannel& channel);

/// Removes the tracks that have lost all their keys.
void drop_empty_channels(Document& camera);

/// The keys of an edit, in order of time.
struct KeyEdit {
  std::vector<SentKey> keys;
  std::string pointer;  ///< To their array in the body.
};

/// Merges an edit into the camera's own keys and into its tracks, as if they shared their keys. With `only`,
/// which must be detached, it goes to that channel alone. `compiled` is the camera before. Throws a Problem.
void merge_camera_keys(Document& camera, const Camera& compiled, const KeyEdit& edit,
                       const CameraChannel* only);

}  // namespace keyrail
