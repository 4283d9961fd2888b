// Edits of a stored track or camera, and of one that is sent with the steps.

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "api/replies.hpp"
#include "document/json/text.hpp"
#include "document/source/fields.hpp"
#include "edit/edit.hpp"
#include "format/analysis/analysis_json.hpp"

namespace keyrail {
namespace {

/// Reads the body, which may have only these members.
Header read_body(Call& call, std::initializer_list<std::string_view> members) {
  const std::string text = decode_text(std::move(call.request.body));
  if (trimmed(text).starts_with('['))
    throw Problem::in_body("wrong_type", "",
                           R"(An edit must be a JSON object. Wrap the steps: {"steps": [...]}.)");
  Header body = read_json({text, call.limits}).header;
  Fields(body, "").allow_only({members.begin(), members.size()}, "an edit");
  return body;
}

Edit edit_in(const Header& body, const Call& call) {
  const Member* steps = body.find("steps");
  return Edit(steps != nullptr ? std::string_view(steps->json) : "[]", call.limits, call.store.resolver());
}

JsonWriter& write_outcome(JsonWriter& json, const Edited& edited) {
  json.key("steps").begin_array();
  for (const Header& reached : edited.reached) json.raw(reached.json());
  return json.end_array().key("warnings").raw(warnings_json(edited.result.warnings));
}

/// `start` opens the reply's object. The document is streamed, since it may be large.
http::Reply reply_with_document(std::string start, const Edited& edited) {
  JsonWriter json = JsonWriter::resume(start);
  write_outcome(json, edited).key("document");
  return pieces_reply(kJson, [start = std::move(start),
                              document = document_pieces(edited.result.document)](std::string& out) mutable {
    out += std::exchange(start, {});
    if (document(out)) return true;
    out.insert(out.end() - 1, '}');  // Before the final newline.
    return false;
  });
}

/// The revision that an edit starts from. It is null for a new id, which only an edit that makes a move may
/// have.
SnapshotPtr starting_point(const Call& call, const Edit& edit) {
  if (call.store.backend().is_shared()) call.store.catch_up();
  SnapshotPtr current;
  try {
    current = call.store.get(call.address());
  } catch (const Problem& problem) {
    if (problem.status() != 404 || edit.needs_document()) throw;
    if (!is_legal_id(call.id))
      throw Problem::in_query("bad_id", "id", in_quotes(call.id) + " is not an id. " + std::string(kIdRule));
  }
  precondition_of(call.request)(current ? std::optional(current->version) : std::nullopt);
  return current;
}

Edited apply_to(const SnapshotPtr& snapshot, const Edit& edit, Collection collection) {
  if (!snapshot) return edit.apply(collection, nullptr);
  const Checked checked{snapshot->document, snapshot->model};
  return edit.apply(collection, &checked);
}

http::Reply post_preview(Call& call) {
  const Edit edit = edit_in(read_body(call, {"steps"}), call);
  const SnapshotPtr current = starting_point(call, edit);
  std::string start;
  JsonWriter json(start);
  if (current) {
    begin_identified(json, *current);
  } else {
    json.begin_object().key("id").text(call.id);
  }
  return reply_with_document(std::move(start), apply_to(current, edit, call.collection));
}

/// Null if the document is no longer at the revision `base`.
SnapshotPtr store_after(const SnapshotPtr& base, const Call& call, const Checked& result) {
  struct Overtaken {};
  try {
    const Store::Put put{call.id, result};
    return call.store
        .put({&put, 1},
             [&](const std::optional<Version>& now) {
               if ((now ? now->tag : "") != (base ? base->version.tag : "")) throw Overtaken{};
             })
        .front();
  } catch (const Overtaken&) {
    call.store.catch_up();
    return nullptr;
  }
}

/// The steps run with no lock held, so other writes go on meanwhile. If one of those changes this document,
/// the steps run again on its result.
http::Reply post_edit(Call& call) {
  constexpr int kMostAttempts = 100;
  const Edit edit = edit_in(read_body(call, {"steps"}), call);
  for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
    const SnapshotPtr current = starting_point(call, edit);
    const Edited edited = apply_to(current, edit, call.collection);
    const SnapshotPtr stored = store_after(current, call, edited.result);
    if (!stored) continue;
    std::string body;
    JsonWriter json(body);
    write_outcome(begin_identified(json, *stored), edited).end_object();
    http::Reply reply = json_reply(std::move(body), current ? 200 : 201);
    add_etag(reply, stored->version.tag);
    if (!current) reply.headers.emplace_back("Location", collection_path(call.collection) + '/' + call.id);
    return reply;
  }
  throw Problem(
      409, "keeps_changing",
      "Other writes changed the document each time before the steps were done, so nothing was stored. "
      "Try again when they have stopped.");
}

http::Reply post_sent_edit(Call& call) {
  Header body = read_body(call, {"document", "steps"});
  const Edit edit = edit_in(body, call);
  const auto sent = std::ranges::find(body.members, "document", &Member::name);
  return reply_with_document(
      "{", edit.apply(call.collection, sent == body.members.end() ? "" : std::move(sent->json)));
}

}  // namespace

void add_edit_routes(Routes& routes) {
  for (const Collection collection : {Collection::tracks, Collection::cameras}) {
    Route stored{"POST",
                 document_path(collection) + "/edit",
                 {"preview"},
                 post_preview,
                 http::Lane::analysis,
                 Need::read,
                 collection};
    stored.preview = std::make_shared<const Route>(stored);
    stored.run = post_edit;
    stored.need = Need::write;
    routes.push_back(std::move(stored));
    routes.push_back({"POST",
                      "/v1/edit/" + std::string(info(collection).singular),
                      {},
                      post_sent_edit,
                      http::Lane::analysis,
                      Need::read,
                      collection});
  }
}

}  // namespace keyrail
