// Storing, reading, listing and editing documents, alike for every collection.

#include <array>
#include <ctime>
#include <limits>
#include <utility>

#include "api/replies.hpp"
#include "curve/base/number_text.hpp"
#include "format/analysis/analysis_json.hpp"
#include "model/read.hpp"
#include "store/random_hex.hpp"

namespace keyrail {
namespace {

/// A document longer than this is written off the network threads.
constexpr std::size_t kSmallDocument = 32'000;

http::Reply document_reply(const Snapshot& snapshot, Header last = {}) {
  Header first{
      {{"id", json_string(snapshot.address.id)}, {"revision", std::to_string(snapshot.version.revision)}}};
  return pieces_reply(kJson, document_pieces(snapshot.document, std::move(first), std::move(last)));
}

http::Reply store_document(Call& call, const Store::Put& put, const Store::Precondition& precondition) {
  const SnapshotPtr snapshot = call.store.put({&put, 1}, precondition).front();
  http::Reply reply = document_reply(*snapshot, {{{"warnings", warnings_json(put.checked.warnings)}}});
  add_etag(reply, snapshot->version.tag);
  if (snapshot->version.revision == 1) {
    reply.status = 201;
    reply.headers.emplace_back("Location", collection_path(call.collection) + '/' + put.id);
  }
  return reply;
}

http::Reply post_document(Call& call) {
  constexpr std::size_t kIdBytes = 8;
  Checked checked = read_document(call.collection, std::move(call.request.body), call.limits);
  const std::string id = checked.id ? *checked.id : random_hex(kIdBytes);
  return store_document(call, {id, std::move(checked)}, [&](const std::optional<Version>& current) {
    if (!current) return;
    throw Problem(409, "id_taken",
                  "The id " + in_quotes(id) + " is taken. Choose another, or replace the document with PUT " +
                      collection_path(call.collection) + '/' + id + ".");
  });
}

http::Reply put_document(Call& call) {
  if (!is_legal_id(call.id))
    throw Problem::in_query("bad_id", "id", in_quotes(call.id) + " is not an id. " + std::string(kIdRule));
  Checked checked = read_document(call.collection, std::move(call.request.body), call.limits);
  if (checked.id && checked.id != call.id) {
    checked.warnings.push_back(
        {"no_effect", "The id in the path counts, so this is stored as " + in_quotes(call.id) + ".", "/id"});
  }
  return store_document(call, {call.id, std::move(checked)}, precondition_of(call.request));
}

http::Reply get_document(Call& call) {
  const bool with_keys = call.query.flag("keys").value_or(true);
  const SnapshotPtr snapshot = call.snapshot();
  return tagged_reply(call, snapshot->version.tag, [&] {
    if (json_size(snapshot->document) > kSmallDocument) call.leave_network_thread();
    if (with_keys) return document_reply(*snapshot);
    Snapshot without_keys = *snapshot;
    without_keys.document.keys.pages.clear();  // The keys of a camera's channels stay.
    return document_reply(without_keys);
  });
}

http::Reply delete_document(Call& call) {
  call.store.remove(call.address(), precondition_of(call.request));
  return {204};
}

/// RFC 3339, in UTC.
std::string timestamp(std::int64_t milliseconds) {
  const std::time_t seconds = milliseconds / 1000;
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  std::array<char, 32> text{};
  const std::size_t length = std::strftime(text.data(), text.size(), "%FT%T.", &parts);
  return std::string(text.data(), length) + std::to_string(1000 + milliseconds % 1000).substr(1) + 'Z';
}

void write_version(JsonWriter& json, const Version& version) {
  json.key("revision").number(version.revision).key("modified").text(timestamp(version.modified));
  json.raw(std::string_view(version.summary).substr(1, version.summary.size() - 2));
}

http::Reply list_documents(Call& call) {
  constexpr std::int64_t kDefaultPage = 100;
  constexpr std::int64_t kLargestPage = 10'000;
  const auto limit =
      static_cast<std::size_t>(call.query.integer("limit", 1, kLargestPage).value_or(kDefaultPage));
  std::vector<Listed> items =
      call.store.backend().list({call.collection, std::string(call.query.text("prefix").value_or("")),
                                 std::string(call.query.text("after").value_or("")), limit + 1});
  const bool has_more = items.size() > limit;
  if (has_more) items.pop_back();

  std::string body;
  JsonWriter json(body);
  TagMixer mixer;
  json.begin_object().key("items").begin_array();
  for (const Listed& item : items) {
    json.begin_object().key("id").text(item.id);
    if (item.name) json.key("name").raw(*item.name);
    write_version(json, item.version);
    json.end_object();
    mixer.add(item.version.tag);
  }
  json.end_array().key("next");
  (has_more ? json.text(items.back().id) : json.null()).end_object();
  return tagged_reply(call, mixer.add(has_more ? "more" : "").tag(),
                      [&] { return json_reply(std::move(body)); });
}

http::Reply list_revisions(Call& call) {
  std::vector<Version> versions = call.store.backend().revisions(call.address());
  if (versions.empty()) throw not_found(call.address());
  const std::string tag = versions.front().tag;
  if (call.query.has("revision")) {
    const std::int64_t newest = call.snapshot()->version.revision;
    std::erase_if(versions, [&](const Version& version) { return version.revision > newest; });
  }
  std::string body;
  JsonWriter json(body);
  json.begin_object().key("items").begin_array();
  for (const Version& version : versions) {
    write_version(json.begin_object(), version);
    json.end_object();
  }
  json.end_array().end_object();
  return tagged_reply(call, tag, [&] { return json_reply(std::move(body)); });
}

}  // namespace

void add_document_routes(Routes& routes) {
  for (const CollectionInfo& known : kCollections) {
    const Collection collection = known.collection;
    const std::string all = collection_path(collection);
    const std::string one = document_path(collection);
    const bool has_keys = collection != Collection::surfaces;
    std::vector<std::string_view> of_reading{"revision"};
    if (has_keys) of_reading.emplace_back("keys");
    routes.insert(routes.end(),
                  {
                      {"GET",
                       all,
                       {"prefix", "limit", "after"},
                       list_documents,
                       http::Lane::compute,
                       Need::read,
                       collection},
                      {"POST", all, {}, post_document, http::Lane::write, Need::write, collection},
                      {"GET", one, of_reading, get_document, kNetworkThread, Need::read, collection},
                      {"PUT", one, {}, put_document, http::Lane::write, Need::write, collection},
                      {"DELETE", one, {}, delete_document, http::Lane::write, Need::write, collection},
                      {"GET",
                       one + "/revisions",
                       {"revision"},
                       list_revisions,
                       http::Lane::compute,
                       Need::read,
                       collection},
                  });
  }
}

}  // namespace keyrail
