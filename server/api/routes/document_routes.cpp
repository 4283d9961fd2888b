// Storing, reading, listing, deleting and restoring documents, alike for every collection.

#include <array>
#include <ctime>
#include <limits>
#include <utility>

#include "api/replies.hpp"
#include "curve/base/number_text.hpp"
#include "format/analysis/analysis_json.hpp"
#include "store/random_hex.hpp"

namespace keyrail {
namespace {

/// The JSON of a document longer than this is written by a worker, not on a network thread.
constexpr std::size_t kSmallDocument = 32'000;
/// The largest number of a revision or a deletion. Every whole number up to it is exact as a double.
constexpr std::int64_t kLargestNumber = std::int64_t{1} << 53U;

http::Reply document_reply(const Snapshot& snapshot, const Header& last = {}) {
  const Header first{
      {{"id", json_string(snapshot.address.id)}, {"revision", std::to_string(snapshot.version.revision)}}};
  return pieces_reply(kJson, document_pieces(snapshot.document, first, last));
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
  Checked checked = call.read_body();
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
  Checked checked = call.read_body();
  if (checked.id && checked.id != call.id) {
    checked.warnings.push_back(
        {"no_effect", "The id in the path counts, so this is stored as " + in_quotes(call.id) + ".", "/id"});
  }
  return store_document(call, {call.id, std::move(checked)}, precondition_of(call.request));
}

http::Reply get_document(Call& call) {
  const bool with_keys = call.query.flag("keys").value_or(true);
  const SnapshotPtr snapshot = call.written();
  return revision_reply(call, snapshot->version, [&] {
    if (json_size(snapshot->document) > kSmallDocument) call.leave_network_thread();
    if (with_keys) return document_reply(*snapshot);
    Snapshot without_keys = *snapshot;
    without_keys.document.keys.pages.clear();  // The keys of a camera's channels stay.
    return document_reply(without_keys);
  });
}

http::Reply delete_document(Call& call) {
  if (call.query.flag("purge").value_or(false)) {
    call.store.purge(call.address(), precondition_of(call.request));
  } else {
    call.store.remove(call.address(), precondition_of(call.request));
  }
  return {204};
}

http::Reply restore_document(Call& call) {
  const std::optional<std::int64_t> revision = call.query.integer("revision", 1, kLargestNumber);
  const std::optional<std::int64_t> deletion = call.query.integer("deletion", 1, kLargestNumber);
  if (revision && deletion) {
    throw Problem::in_query(
        "conflicting_parameters", "revision",
        "Give deletion or revision, not both. Restore the deleted document first, and then "
        "go back to one of its revisions.");
  }
  // If-None-Match: * asks that the id be free, which bringing back a deleted document requires anyway.
  const bool is_conditional = revision || call.request.header("If-Match");
  const Store::Precondition precondition = is_conditional ? precondition_of(call.request) : nullptr;
  const SnapshotPtr snapshot = revision ? call.store.revert(call.address(), *revision, precondition)
                                        : call.store.undelete(call.address(), deletion, precondition);
  http::Reply reply = document_reply(*snapshot);
  add_etag(reply, snapshot->version.tag);
  return reply;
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

/// Each writes the members of an item, and mixes all that can change in it into the list's ETag.
void write_item(JsonWriter& json, TagMixer& mixer, const Listed& item) {
  json.key("id").text(item.id);
  if (item.name) json.key("name").raw(*item.name);
  if (item.is_name_truncated) json.key("name_truncated").flag(true);
  write_version(json, item.version);
  mixer.add(item.version.tag);
}

void write_item(JsonWriter& json, TagMixer& mixer, const Deleted& item) {
  write_item(json, mixer, item.document);
  json.key("deletion").number(item.deletion.number).key("deleted").text(timestamp(item.deletion.date));
  json.key("expires").text(timestamp(item.deletion.expires));
  if (item.earlier > 0) json.key("earlier_deletions").number(item.earlier);
  mixer.add(std::to_string(item.deletion.number)).add(std::to_string(item.earlier));
}

std::size_t page_size(const Query& query) {
  constexpr std::int64_t kDefaultPage = 100;
  constexpr std::int64_t kLargestPage = 10'000;
  return static_cast<std::size_t>(query.integer("limit", 1, kLargestPage).value_or(kDefaultPage));
}

/// `items` has one more than the page holds if another page follows. `cursor_of` gives the JSON of `next`.
template <class Item, class CursorOf>
http::Reply page_reply(Call& call, std::vector<Item> items, const CursorOf& cursor_of) {
  const bool has_more = items.size() > page_size(call.query);
  if (has_more) items.pop_back();
  std::string body;
  JsonWriter json(body);
  TagMixer mixer;
  json.begin_object().key("items").begin_array();
  for (const Item& item : items) {
    write_item(json.begin_object(), mixer, item);
    json.end_object();
  }
  json.end_array().key("next").raw(has_more ? cursor_of(items.back()) : "null").end_object();
  return tagged_reply(call, mixer.add(has_more ? "more" : "").tag(),
                      [&] { return json_reply(std::move(body)); });
}

http::Reply list_documents(Call& call) {
  const ListQuery query{call.collection, std::string(call.query.text("prefix").value_or("")),
                        std::string(call.query.text("after").value_or("")), page_size(call.query) + 1};
  Backend& backend = call.store.backend();
  if (call.query.flag("deleted").value_or(false)) {
    return page_reply(call, backend.list_deleted(query),
                      [](const Deleted& item) { return json_string(item.document.id); });
  }
  return page_reply(call, backend.list(query), [](const Listed& item) { return json_string(item.id); });
}

http::Reply list_deletions(Call& call) {
  // The list is newest first, so the items after a deletion have lower numbers.
  const std::int64_t latest = call.query.integer("after", 1, kLargestNumber).value_or(kLargestNumber) - 1;
  return page_reply(call, call.store.backend().deletions(call.address(), latest, page_size(call.query) + 1),
                    [](const Deleted& item) { return std::to_string(item.deletion.number); });
}

http::Reply list_revisions(Call& call) {
  std::vector<Version> versions = call.store.backend().revisions(call.address());
  if (versions.empty()) throw not_found(call.address());
  const std::string tag = versions.front().tag;
  if (call.query.has("revision")) {
    const std::int64_t newest = call.written()->version.revision;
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
    const auto read = [&](const std::string& path, std::vector<std::string_view> parameters, auto* run,
                          std::optional<http::Lane> lane) {
      routes.push_back({"GET", path, std::move(parameters), run, lane, Need::read, collection});
    };
    const auto write = [&](std::string_view method, const std::string& path,
                           std::vector<std::string_view> parameters, auto* run) {
      routes.push_back(
          {method, path, std::move(parameters), run, http::Lane::write, Need::write, collection});
    };
    read(all, {"prefix", "limit", "after", "deleted"}, list_documents, http::Lane::compute);
    write("POST", all, {}, post_document);
    read(one, of_reading, get_document, kNetworkThread);
    write("PUT", one, {}, put_document);
    write("DELETE", one, {"purge"}, delete_document);
    read(one + "/revisions", {"revision"}, list_revisions, http::Lane::compute);
    read(one + "/deletions", {"limit", "after"}, list_deletions, http::Lane::compute);
    write("POST", one + "/restore", {"revision", "deletion"}, restore_document);
  }
}

}  // namespace keyrail
