#pragma once

// Rules for what may be written. Each throws a Problem, and each lets a stored document through unchecked. So
// a new or stricter rule belongs here: anywhere else, it would turn old data into "damaged" data.

#include "document/compile/context.hpp"
#include "document/source/fields.hpp"

namespace keyrail {

/// Checks `name` and `meta`, and drops what a reply adds to a document so that it can be sent back.
void check_labels(Fields& fields, const Context& context);

/// The same, and that it has no unknown member.
void check_track_members(Fields& fields, const Context& context);
void check_camera_members(Fields& fields, const Context& context);

/// That each of a camera's own keys gives a channel, and is alone at its time unless it is a cut.
void check_camera_keys(const KeyList& keys, const Context& context);

/// That a channel's keys are within its range. The context locates the keys of `spec`.
void check_channel_range(const CameraChannel& channel, const TrackSpec& spec, const Context& context);

}  // namespace keyrail
