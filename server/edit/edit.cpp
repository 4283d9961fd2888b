#include "edit/edit.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "document/change/build.hpp"
#include "document/compile/check.hpp"
#include "edit/base/json_parts.hpp"
#include "edit/step_table.hpp"

namespace keyrail {
namespace {

constexpr const char* kExample = R"([{"op": "smooth", "tolerance": 0.01}])";

std::string step_pointer(std::size_t index) { return below("/steps", index); }

const StepKind& kind_of(const Fields& fields) {
  std::vector<std::string_view> names;
  for (const StepKind& kind : step_kinds()) names.push_back(kind.op);
  const std::optional<std::string> op = fields.text("op");
  if (!op)
    fields.refuse("missing_field", "op",
                  "The step needs an op, which says what it does. " + suggestion("", names));
  for (const StepKind& kind : step_kinds()) {
    if (same_name(kind.op, *op)) return kind;
  }
  fields.refuse("unknown_choice", "op", in_quotes(*op) + " is not a step. " + hint(*op, names));
}

void check_fields(const Fields& fields, const StepKind& kind) {
  const std::string owner = "the step " + in_quotes(kind.op);
  if (kind.fields.empty() && !fields.header().members.empty()) {
    const std::string& name = fields.header().members.front().name;
    fields.refuse("unknown_field", name,
                  in_quotes(name) + " is not a field of " + owner + ", which has none. Remove it.");
  }
  fields.allow_only(kind.fields, owner);
}

/// Runs `work`, and moves the pointer of any 422 Problem that it throws.
template <class Work, class Move>
auto repointing(const Work& work, const Move& move) {
  try {
    return work();
  } catch (const Problem& problem) {
    if (problem.status() != 422) throw;
    throw Problem::in_body(problem.code(), move(problem.pointer()), problem.what());
  }
}

StepResult run_step(const StepKind& kind, Step& step, const std::string& pointer) {
  try {
    return repointing(
        [&] { return kind.run(step); },
        [&](const Pointer& place) { return place && place->starts_with(pointer) ? *place : pointer; });
  } catch (const TooMuch& error) {
    const bool has_tolerance = std::ranges::find(kind.fields, "tolerance") != kind.fields.end();
    const bool has_only_angle = step.fields.has("angle_tolerance") && !step.fields.has("tolerance");
    const std::string field = has_only_angle ? "angle_tolerance" : "tolerance";
    throw Problem::in_body("too_much", has_tolerance ? below(pointer, field) : pointer, error.what());
  } catch (const SpecError& error) {
    throw Problem::in_body(error.code(), pointer, error.what());
  }
}

/// Runs a step that knows only keys. A shake is a layer over those, so it is taken off first and put back
/// afterwards.
StepResult run_on_keys(const StepKind& kind, Step step, const std::string& pointer) {
  if (!references_of(step.document()).empty()) {
    step.fields.refuse(
        "not_keyed", "op",
        in_quotes(kind.op) +
            " works on keys, and this camera follows a track or has shots. Edit what it refers to, or "
            "first turn it into keys with the step 'reduce'.");
  }
  const Member* shake = step.document().header.find("shake");
  if (shake == nullptr) return run_step(kind, step, pointer);
  Document document = step.document();
  document.header.erase("shake");
  const Checked steady = check_with(compile_motion, std::move(document), {}, Limits::none(), Origin::stored);
  step.input = &steady;
  StepResult result = run_step(kind, step, pointer);
  result.document.header.set("shake", shake->json);
  result.warnings.push_back(
      {"shake_kept",
       "The step changed the keys only. The shake lies over them as before, with its own size "
       "and times. To change it too, first turn it into keys with the step 'reduce'."});
  return result;
}

/// A document that is over a limit already may still be edited, as long as it does not grow.
void check_size(const Document& document, const Step& step, const std::string& pointer) {
  const auto longest_list = [](const Document& of) {
    std::size_t keys = of.keys.size();
    for (const auto& [name, list] : of.channel_keys) keys = std::max(keys, list.size());
    return keys;
  };
  const auto bytes = [](const Document& of) { return json_size(of) - packed_size(of); };
  const Document none;
  const Document& before = step.input != nullptr ? step.document() : none;
  if (longest_list(document) > std::max(step.limits.keys, longest_list(before))) {
    throw Problem::in_body("too_many_keys", pointer,
                           "The result would have more than " + std::to_string(step.limits.keys) +
                               " keys. Use a wider tolerance, or raise --max-keys.");
  }
  if (bytes(document) >> 20U >= step.limits.edited_mb && bytes(document) > bytes(before)) {
    throw Problem::in_body("too_much", pointer,
                           "The result would take more than " + std::to_string(step.limits.edited_mb) +
                               " MiB. Split the document, or raise --max-edited-mb.");
  }
}

Checked check_result(StepResult& result, const Limits& limits, const Resolver& resolve,
                     const std::string& pointer) {
  const auto blamed = [&](const Pointer& place) {
    return result.blame && place ? result.blame(*place) : Pointer{};
  };
  Checked checked = repointing(
      [&] {
        return check_with(compile_motion, std::move(result.document), result.locate, limits, Origin::sent,
                          resolve);
      },
      [&](const Pointer& place) { return blamed(place).value_or(pointer); });
  for (Warning& warning : checked.warnings) warning.pointer = blamed(warning.pointer);
  return checked;
}

Header reached_by(const StepKind& kind, const Span& span, const Header& figures) {
  Header reached{
      {{"op", json_string(kind.op)}, {"start", json_number(span.start)}, {"end", json_number(span.end)}}};
  for (const Member& figure : figures.members) reached.set(figure.name, figure.json);
  return reached;
}

}  // namespace

Edit::Edit(std::string_view steps, const Limits& limits, Resolver resolve)
    : limits_(limits), resolve_(std::move(resolve)) {
  // Reading it as a member checks its syntax and depth, and drops its white space.
  Header outer = read_json({R"({"steps":)" + std::string(steps) + "}", limits}).header;
  const Fields body(outer, "");
  body.allow_only(std::array<std::string_view, 1>{"steps"}, "an edit");
  if (body.has("steps") && !body.is_array("steps"))
    body.refuse_type("steps", std::string("an array, such as ") + kExample);
  const std::vector<std::string_view> texts =
      json_parts(body.has("steps") ? std::string_view(outer.find("steps")->json) : "[]");
  if (texts.empty())
    body.refuse("missing_field", "steps", std::string("Give at least one step, as in ") + kExample + ".");
  if (texts.size() > kMostSteps) {
    body.refuse(
        "out_of_range", "steps",
        "An edit may have up to " + std::to_string(kMostSteps) + " steps. Send the others in a second one.");
  }
  for (const std::string_view text : texts) {
    const std::string pointer = step_pointer(steps_.size());
    if (!text.starts_with('{'))
      throw Problem::in_body("wrong_type", pointer,
                             std::string("Each step must be an object, as in ") + kExample + ".");
    Header members = read_json({text, limits, pointer}).header;
    const Fields fields(members, pointer);
    const StepKind& kind = kind_of(fields);
    members.erase("op");
    check_fields(fields, kind);
    steps_.push_back({&kind, std::move(members)});
  }
}

bool Edit::needs_document() const { return steps_.front().kind->role == StepKind::Role::changes_a_move; }

Edited Edit::apply(Collection collection, const Checked* document, const Progress& progress) const {
  if (document == nullptr && needs_document()) {
    throw Problem::in_body(
        "missing_field", "/document",
        "The step " + in_quotes(steps_.front().kind->op) +
            " needs a document to change. Give one, or start with a step that makes a move.");
  }
  if (document != nullptr && (document->document.collection != collection || document->model.surface()))
    throw Problem::in_body("wrong_type", "/document",
                           "Only a track or a camera can be edited, each as what it is.");

  std::optional<Checked> latest;
  std::vector<Header> reached;
  std::vector<Warning> warnings;
  for (std::size_t index = 0; index < steps_.size(); ++index) {
    WorkWatch::before_set_up();
    const StepKind& kind = *steps_[index].kind;
    const std::string pointer = step_pointer(index);
    const auto share = [&](std::size_t done) {
      return static_cast<double>(done) / static_cast<double>(steps_.size());
    };
    Header members = steps_[index].fields;
    Step step{Fields(members, pointer), collection, latest ? &*latest : document, limits_,
              part_of(progress, share(index), share(index + 1))};
    if (kind.role == StepKind::Role::makes_a_camera && collection != Collection::cameras)
      step.fields.refuse("unknown_choice", "op",
                         in_quotes(kind.op) + " makes a camera. Send it to a camera, not a track.");

    const bool needs_keys = kind.role == StepKind::Role::changes_a_move && !kind.takes_rigs;
    StepResult result = needs_keys ? run_on_keys(kind, step, pointer) : run_step(kind, step, pointer);
    check_size(result.document, step, pointer);
    latest = check_result(result, limits_, resolve_, pointer);
    reached.push_back(reached_by(kind, latest->model.span(), result.reached));
    for (Warning& warning : result.warnings) {
      if (!warning.pointer) warning.pointer = pointer;
      warnings.push_back(std::move(warning));
    }
  }
  latest->warnings.insert(latest->warnings.begin(), warnings.begin(), warnings.end());
  latest->id = document != nullptr ? document->id : std::nullopt;
  return {std::move(*latest), std::move(reached)};
}

Edited Edit::apply(Collection collection, std::string document, const Progress& progress) const {
  if (document.empty()) return apply(collection, nullptr, progress);
  const Checked checked =
      repointing([&] { return read_motion(collection, std::move(document), limits_, resolve_); },
                 [](const Pointer& place) { return "/document" + place.value_or(""); });
  return apply(collection, &checked, progress);
}

}  // namespace keyrail
