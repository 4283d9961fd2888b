#include "format/import_parts.hpp"

#include <utility>

#include "document/change/build.hpp"
#include "document/change/reduced.hpp"
#include "model/read.hpp"

namespace keyrail {

Problem ambiguous_file(std::string_view parameter, const std::string& detail) {
  return Problem::in_query("ambiguous_file", parameter, detail);
}

void check_key_count(std::size_t keys, const Limits& limits) {
  if (keys <= limits.keys) return;
  throw Problem(422, "too_many_keys",
                "The file has more than " + std::to_string(limits.keys) +
                    " keys for one document. Split it, or raise --max-keys.");
}

Checked with_few_keys(Checked checked, const ImportOptions& options, const Progress& progress) {
  ShotOptions within = *options.reduce;
  within.lengths.progress = progress;
  ReducedDocument reduced = reduce_document(checked.document, checked.model, within);
  if (reduced.channels.empty()) return checked;
  return check_document(std::move(reduced.document), {}, options.limits);
}

void set_frame_rate(Document& document, FrameRate rate) {
  document.header.set("fps", json_number(rate.fps()));
  document.keys.rate = FrameRate::from_number(rate.fps());
}

}  // namespace keyrail
