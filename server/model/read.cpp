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

Checked check_document(Document document, const Locator& locate, const std::optional<Limits>& limits,
                       const Resolver& resolve) {
  return check_with(compile_any, std::move(document), locate, limits.value_or(Limits::none()), Origin::sent,
                    resolve);
}

Checked read_document(Collection collection, std::string body, const Limits& limits,
                      const Resolver& resolve) {
  // The body goes as soon as it is read, so that it and the compiled curve are never in memory together.
  Parsed parsed = parse_document(collection, {decode_text(std::move(body)), limits});
  return check_document(std::move(parsed.document), parsed.locate, limits, resolve);
}

void set_frame_rates(Document& document) {
  document.keys.rate = frame_rate_of(document.header, "");
  for (auto& [channel, keys] : document.channel_keys) {
    const Member* member = document.header.find(channel);
    Header track = member != nullptr ? read_json({member->json, Limits::none()}).header : Header();
    const std::optional<FrameRate> own = frame_rate_of(track, "");
    keys.rate = own ? own : document.keys.rate;
  }
}

Checked open_stored(Document document, const Resolver& resolve) {
  set_frame_rates(document);
  return check_with(compile_any, std::move(document), {}, Limits::none(), Origin::stored, resolve);
}

}  // namespace keyrail
