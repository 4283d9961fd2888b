#include "model/read.hpp"

#include <utility>

#include "document/compile/check.hpp"
#include "document/json/text.hpp"
#include "model/surface_document.hpp"

namespace keyrail {
namespace {

Model compile_any(Document& document, const Context& context) {
  if (document.collection == Collection::surfaces) return Model(compile_surface_document(document, context));
  return compile_motion(document, context);
}

}  // namespace

Checked check_document(Document document, const Locator& locate, const std::optional<Limits>& limits) {
  return check_with(compile_any, std::move(document), locate, limits.value_or(Limits::none()));
}

Checked read_document(Collection collection, std::string body, const Limits& limits) {
  // The body goes as soon as it is read, so that it and the compiled curve are never in memory together.
  Parsed parsed = parse_document(collection, {decode_text(std::move(body)), limits});
  return check_document(std::move(parsed.document), parsed.locate, limits);
}

Checked open_stored(Document document) {
  document.keys.rate = frame_rate_of(document.header, "");
  return check_with(compile_any, std::move(document), {}, Limits::none(), Origin::stored);
}

}  // namespace keyrail
