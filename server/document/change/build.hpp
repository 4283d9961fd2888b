#pragma once

// Documents from numbers that no one wrote as JSON: fitted keys, and keys from files.

#include <cstdint>

#include "camera/shot/shot_reduce.hpp"
#include "document/compile/model.hpp"

namespace keyrail {

/// How a spec's values are written.
enum class ValueForm : std::uint8_t { number, array, quaternion, euler };

ValueForm form_of(const Model& model);

/// A track with the spec's keys, schemes, tangents, handles, weights, cuts and ends. Its eases, tension,
/// continuity, bias and period are not written.
Document track_document(const TrackSpec& spec, ValueForm form);

/// Gives a camera a channel: a constant if the spec stands still, and otherwise a track. The position is
/// always a track, so that the camera keeps its span.
void set_channel(Document& camera, KeyField channel, const TrackSpec& spec);

/// Gives a camera a channel that is that track.
void set_channel(Document& camera, KeyField channel, Document track);

/// Gives a camera all the channels of a shot.
void set_channels(Document& camera, const ReducedShot& shot);

std::string json_number(double number);

}  // namespace keyrail
