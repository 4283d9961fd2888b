#include "document/compile/check.hpp"

#include <utility>

#include "document/compile/camera_document.hpp"
#include "document/json/text.hpp"

namespace keyrail {

Model compile_motion(Document& document, const Context& context) {
  if (document.collection == Collection::cameras) return Model(compile_camera_document(document, context));
  return compile_draft(draft_track(document, context), context);
}

Checked check_with(Compiler compile, Document document, const Locator& locate, const Limits& limits,
                   Origin origin, const Resolver& resolve) {
  const Locator nowhere = [](const Setting&) { return Pointer{}; };
  std::vector<Warning> warnings;
  const std::vector<Reference> references = references_of(document);
  Referents referents = resolve && !references.empty() ? resolve(references) : Referents();
  const Context context{"", locate ? locate : nowhere, limits, warnings, origin, &referents};

  const Fields fields(document.header, "");
  std::optional<std::string> id = fields.text("id");
  if (id && !is_legal_id(*id))
    fields.refuse("bad_id", "id", in_quotes(*id) + " is not an id. " + std::string(kIdRule));
  document.header.erase("id");
  Model model = compile(document, context);
  return {std::move(document), std::move(model), std::move(warnings), std::move(id), std::move(referents)};
}

Checked read_motion(Collection collection, std::string text, const Limits& limits, const Resolver& resolve) {
  Parsed parsed = parse_document(collection, {decode_text(std::move(text)), limits});
  return check_with(compile_motion, std::move(parsed.document), parsed.locate, limits, Origin::sent, resolve);
}

}  // namespace keyrail
