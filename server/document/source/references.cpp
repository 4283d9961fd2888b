#include "document/source/references.hpp"

#include <utility>

#include "document/json/number_grid.hpp"
#include "document/source/fields.hpp"
#include "document/source/json_reader.hpp"

namespace keyrail {
namespace {

/// Empty unless the text is an object that has `name`. Looking for the name first spares reading a long
/// track.
Header members_with(std::string_view json, std::string_view name) {
  if (!json.starts_with('{') || json.find(json_string(name) + ':') == std::string_view::npos) return {};
  try {
    Header members = read_json({json, Limits::none()}).header;
    return members.find(name) != nullptr ? members : Header();
  } catch (const Problem&) {
    return {};
  }
}

Header follow_in(const Header& camera, std::string_view member) {
  const Member* found = camera.find(member);
  return found != nullptr ? members_with(found->json, "follow") : Header();
}

}  // namespace

bool is_follow(const Header& camera, std::string_view member) {
  return !follow_in(camera, member).members.empty();
}

std::vector<Reference> references_of(const Document& document) {
  std::vector<Reference> references;
  if (document.collection != Collection::cameras) return references;
  const auto add = [&](Header members, const std::string& pointer, std::string_view name,
                       Collection collection) {
    const Fields fields(members, pointer);
    if (fields.is_text(name) && is_legal_id(*fields.text(name)))
      references.push_back({{collection, *fields.text(name)}, fields.pointer(name)});
  };
  for (const std::string_view channel : {"position", "target"}) {
    for (const std::string_view name : {"follow", "turn_with"})
      add(follow_in(document.header, channel), below("", channel), name, Collection::tracks);
  }
  if (const Member* shots = document.header.find("shots"); shots != nullptr && shots->json.starts_with('[')) {
    std::size_t index = 0;
    for (const std::string_view shot : array_elements(shots->json, "/shots"))
      add(members_with(shot, "camera"), below("/shots", index++), "camera", Collection::cameras);
  }
  return references;
}

Problem unknown_reference(const Reference& reference, std::string_view cure) {
  return Problem::in_body(
      "unknown_reference", reference.pointer,
      "The camera refers to the " + std::string(info(reference.address.collection).singular) + ' ' +
          in_quotes(reference.address.id) + ", which does not exist. " + std::string(cure));
}

}  // namespace keyrail
