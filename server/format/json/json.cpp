#include "format/json/json.hpp"

#include <algorithm>

#include "document/source/json_reader.hpp"
#include "format/common/reading.hpp"
#include "format/common/writing.hpp"
#include "model/read.hpp"

namespace keyrail {
namespace {

/// Reads the keys as a track's, and sees whether that fails at a field that only a camera's keys have. Any
/// other fault is left for the real reading to report.
bool has_camera_keys(const Upload& file) {
  try {
    read_json({file.content(), file.limits()}, KeyOwner::track, [](const Key&) {});
  } catch (const Problem& problem) {
    const std::string place = problem.pointer().value_or("");
    return std::ranges::any_of(kKeyFields, [&](const KeyFieldInfo& field) {
      return field.owner == KeyOwner::camera && place.ends_with(below("", field.name));
    });
  }
  return false;
}

Collection collection_of(Upload& file) {
  if (!file.is_json_array()) {
    if (file.has_json_member("type") && !file.has_json_member("keys")) return Collection::surfaces;
    if (file.has_json_member("position") || file.has_json_member("shots")) return Collection::cameras;
  }
  return has_camera_keys(file) ? Collection::cameras : Collection::tracks;
}

bool recognises(Upload& file) { return file.is_json(); }

Imported read_own(Upload& file, const ImportOptions& options) {
  const Collection collection = collection_of(file);
  return single_document(read_document(collection, file.take_content(), options.limits), {}, options);
}

ExportedFile write_own(const ExportJob& job) {
  for (const std::string_view name : {"from", "to", "start", "origin"}) {
    if (!job.parameters.has(name)) continue;
    throw Problem::in_query("bad_parameter", name,
                            "format=json is the document as it is. Use the edits trim, shift and transform.");
  }
  return {document_pieces(job.document, {{{"id", json_string(job.id)}}}), 0};
}

}  // namespace

FileFormat json_format() {
  return {{"json", "a Keyrail document", ".json", "application/json"},
          FormatReader{Clue::shape, recognises, read_own, reduce_parameters()},
          FormatWriter{{Collection::tracks, Collection::cameras, Collection::surfaces},
                       write_own,
                       {},
                       StartTime::any,
                       {.jumps = true, .loops = true, .every_channel = true}}};
}

}  // namespace keyrail
