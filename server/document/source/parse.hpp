#pragma once

#include <functional>

#include "curve/base/error.hpp"
#include "document/source/json_reader.hpp"

namespace keyrail {

/// Gives the JSON pointer to a setting in the request body. The setting's key is numbered in order of time,
/// which may differ from the order in which the keys were sent.
using Locator = std::function<Pointer(const Setting&)>;

struct Parsed {
  Document document;
  Locator locate;
};

/// Reads a document's text and puts its keys in order. The members are still to be checked.
/// `rate` is used if the document has no fps of its own. Throws a Problem.
Parsed parse_document(Collection collection, const JsonSource& source, std::optional<FrameRate> rate = {});

/// The frame rate that a header gives. Throws a Problem.
std::optional<FrameRate> frame_rate_of(Header& header, const std::string& pointer);

KeyOwner key_owner(Collection collection);

/// Where a key falls in time. Throws a Problem unless it has either a time or a frame that `rate` can place.
double checked_time(const Key& key, const std::optional<FrameRate>& rate,
                    const std::function<std::string()>& pointer);

/// The pointer to a field of the key at `pointer`, under the name that the key uses for it.
std::string field_pointer(const Key& key, const std::string& pointer, std::string_view field);

}  // namespace keyrail
