#include "format/json/json.hpp"

#include <algorithm>

#include "curve/base/number_text.hpp"
#include "document/source/json_reader.hpp"
#include "edit/edit.hpp"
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
  return single_document(read_document(collection, file.take_content(), options.limits, options.resolve), {},
                         options);
}

/// The edit that gives the document the excerpt's part, start and origin. Empty if it has them already.
std::optional<std::string> excerpt_steps(const Excerpt& excerpt) {
  std::string steps;
  JsonWriter json(steps);
  json.begin_array();
  if (!excerpt.is_whole)
    json.begin_object()
        .key("op")
        .text("trim")
        .key("from")
        .number(excerpt.span.start)
        .key("to")
        .number(excerpt.span.end)
        .end_object();
  if (excerpt.start != excerpt.span.start)
    json.begin_object()
        .key("op")
        .text("shift")
        .key("by")
        .number(excerpt.start - excerpt.span.start)
        .end_object();
  if (excerpt.origin.size() > 0)
    json.begin_object()
        .key("op")
        .text("transform")
        .key("translation")
        .numbers(excerpt.origin * -1)
        .end_object();
  json.end_array();
  return steps == "[]" ? std::nullopt : std::optional(steps);
}

ExportedFile write_own(const ExportJob& job) {
  const Header id{{{"id", json_string(job.id)}}};
  const std::optional<std::string> steps = excerpt_steps(job.excerpt);
  if (!steps) return {document_pieces(job.document, id), 0};
  try {
    const Checked whole{job.document, job.whole_model};
    const Edited edited = Edit(*steps, job.limits).apply(job.document.collection, &whole);
    ExportedFile file{document_pieces(edited.result.document, id), 0};
    for (const Header& figures : edited.reached) {
      if (const Member* error = figures.find("max_error"))
        *file.max_error += parse_number(error->json).value_or(0);
    }
    for (const Warning& warning : edited.result.warnings)
      file.warnings.push_back({warning.code,
                               "Editing the document gave this warning. For its details, preview the edits "
                               "trim, shift and transform."});
    return file;
  } catch (const Problem& problem) {
    // Its pointer is into steps that the user never wrote.
    throw Problem(problem.status(), problem.code(), problem.what());
  }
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
