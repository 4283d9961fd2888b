// Merges values into the document, as a JSON Merge Patch (RFC 7396). It works on the text, so that whatever
// the patch does not name keeps its spelling and its place.

#include <map>
#include <utility>

#include "edit/base/json_parts.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

void append_merged(std::string& out, std::string_view target, std::string_view patch) {
  if (!patch.starts_with('{')) {
    out += patch;
    return;
  }
  const std::vector<std::string_view> old_parts = json_parts(target.starts_with('{') ? target : "{}");
  const std::vector<std::string_view> new_parts = json_parts(patch);
  std::map<std::string_view, std::string_view> changes;
  for (std::size_t k = 0; k < new_parts.size(); k += 2) changes[new_parts[k]] = new_parts[k + 1];

  out += '{';
  const auto begin_member = [&](std::string_view name) {
    out.append(out.back() == '{' ? "" : ",").append(name) += ':';
  };
  // Returns whether the patch had a change for this member that was not made yet.
  const auto change = [&](std::string_view name, std::string_view old_value) {
    const auto found = changes.extract(name);
    if (found && found.mapped() != "null") {
      begin_member(name);
      append_merged(out, old_value, found.mapped());
    }
    return !found.empty();
  };
  for (std::size_t k = 0; k < old_parts.size(); k += 2) {
    if (change(old_parts[k], old_parts[k + 1])) continue;
    begin_member(old_parts[k]);
    out += old_parts[k + 1];
  }
  for (std::size_t k = 0; k < new_parts.size(); k += 2) change(new_parts[k], {});
  out += '}';
}

/// As much of a pointer into the document as also leads into the patch.
std::string within_patch(std::string_view patch, std::string_view place) {
  std::string reached;
  while (place.starts_with('/') && patch.starts_with('{')) {
    const std::string_view first = place.substr(0, place.find('/', 1));
    const std::vector<std::string_view> parts = json_parts(patch);
    std::size_t k = 0;
    while (k < parts.size() && below("", parts[k].substr(1, parts[k].size() - 2)) != first) k += 2;
    if (k == parts.size()) return reached;
    reached += first;
    place.remove_prefix(first.size());
    patch = parts[k + 1];
  }
  // An array replaces the document's whole, so all that is in it came from the patch.
  return patch.starts_with('[') ? reached.append(place) : reached;
}

StepResult run_set(Step& step) {
  step.require("values", R"(the members to change, such as {"pacing": "smooth"}. A null removes one)");
  if (!step.fields.is_object("values")) step.fields.refuse_type("values", "an object");
  const std::string& patch = step.fields.header().find("values")->json;
  const auto blame = [patch, values = step.fields.pointer("values")](const std::string& place) {
    return Pointer(values + within_patch(patch, place));
  };

  std::string merged;
  append_merged(merged, document_json(step.document()), patch);
  try {
    Parsed parsed = parse_document(step.collection, {merged, step.limits});
    StepResult result{
        .document = std::move(parsed.document), .locate = std::move(parsed.locate), .blame = blame};
    if (result.document.header.find("id") != nullptr)
      result.warnings.push_back({"no_effect", "An edit does not change a document's id.", blame("/id")});
    return result;
  } catch (const Problem& problem) {
    if (!problem.pointer()) throw;
    throw Problem::in_body(problem.code(), blame(*problem.pointer()), problem.what());
  }
}

}  // namespace

StepKind set_step() { return {.op = "set", .fields = {"values"}, .run = run_set, .takes_rigs = true}; }

}  // namespace keyrail
