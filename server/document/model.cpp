#include "document/model.hpp"

#include <limits>
#include <utility>

#include "document/camera_document.hpp"
#include "document/surface_document.hpp"
#include "document/text.hpp"
#include "document/track_document.hpp"

namespace keyrail {

Checked check_document(Document document, const Locator& locate, const std::optional<Limits>& limits) {
  // What was accepted once must open again, whatever the limits have become.
  constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();
  const Locator nowhere = [](const Setting&) { return Pointer{}; };
  Checked checked{std::move(document)};
  Context context{"", locate ? locate : nowhere, limits.value_or(Limits{kNone, kNone, kNone, kNone}),
                  checked.warnings};

  Fields fields(checked.document.header, "");
  checked.id = fields.text("id");
  if (checked.id && !is_legal_id(*checked.id))
    fields.refuse("bad_id", "id", in_quotes(*checked.id) + " is not an id. " + std::string(kIdRule));
  checked.document.header.erase("id");

  if (checked.document.collection == Collection::cameras) {
    checked.model.camera = compile_camera_document(checked.document, context);
  } else if (checked.document.collection == Collection::surfaces) {
    checked.model.surface = compile_surface_document(checked.document, context);
  } else {
    checked.model = compile_draft(draft_track(checked.document, context), context);
  }
  return checked;
}

std::optional<std::string> name_of(const Document& document) {
  const Member* name = document.header.find("name");
  if (name == nullptr) return std::nullopt;
  Header alone{{*name}};
  return Fields(alone, "").text("name");
}

Checked read_document(Collection collection, std::string body, const Limits& limits) {
  // The body goes as soon as it is read, so that it and the compiled curve are never in memory together.
  Parsed parsed = parse_document(collection, {decode_text(std::move(body)), limits});
  return check_document(std::move(parsed.document), parsed.locate, limits);
}

}  // namespace keyrail
