// Files in and out, and baked frames back into keys.

#include <utility>

#include "api/replies.hpp"
#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "document/change/reduced.hpp"
#include "format/analysis/analysis_json.hpp"
#include "format/export.hpp"
#include "format/formats.hpp"
#include "format/import.hpp"

namespace keyrail {
namespace {

ShotOptions required_reduce_options(const Call& call) {
  if (std::optional<ShotOptions> options = read_reduce_options(call.query, call.limits)) return *options;
  throw Problem::in_query("missing_parameter", "tolerance",
                          "Say how far the result may stray, as tolerance=0.001: in the values' units, and "
                          "in degrees for rotations.");
}

http::Reply reduced_reply(const Document& document, const Model& model, const ShotOptions& options,
                          const Snapshot* stored) {
  return blaming_tolerance([&] {
    const ReducedDocument reduced = reduce_document(document, model, options);
    std::string body;
    JsonWriter json(body);
    (stored != nullptr ? begin_identified(json, *stored) : json.begin_object())
        .key("max_error")
        .number(reduced.max_error());
    json.key("reduced").flag(!reduced.channels.empty()).key("channels").begin_object();
    for (const ReducedDocument::Channel& channel : reduced.channels) {
      json.key(channel.name).begin_object().key("keys").number(channel.keys);
      json.key("max_error").number(channel.max_error).end_object();
    }
    json.end_object().key("warnings").raw(warnings_json(reduced.warnings));
    json.key("document").raw(document_json(reduced.document)).end_object();
    return json_reply(std::move(body));
  });
}

http::Reply get_reduced(Call& call) {
  const ShotOptions options = required_reduce_options(call);
  const SnapshotPtr& snapshot = call.snapshot();
  return tagged_reply(call, snapshot->motion_tag(), [&] {
    return reduced_reply(snapshot->document, snapshot->model, options, snapshot.get());
  });
}

http::Reply post_reduce(Call& call) {
  const ShotOptions options = required_reduce_options(call);
  const Checked checked = call.read_body();
  return reduced_reply(checked.document, checked.model, options, nullptr);
}

std::string required_prefix(const Query& query) {
  const std::optional<std::string_view> prefix = query.text("prefix");
  if (!prefix)
    throw Problem::in_query("missing_parameter", "prefix",
                            "Say what the new ids start with, as prefix=shot1.");
  if (!is_legal_id(*prefix))
    throw Problem::in_query("bad_id", "prefix",
                            in_quotes(*prefix) + " cannot start an id. " + std::string(kIdRule));
  return std::string(*prefix);
}

http::Reply post_import(Call& call) {
  ImportOptions options = read_import_options(call.query, call.limits);
  options.prefix = required_prefix(call.query);
  options.resolve = call.store.resolver();
  if (call.request.header("Content-Type").value_or("").starts_with("multipart/")) {
    throw Problem(
        422, "unknown_format",
        "The body is a form. Send the file itself: with curl, use --data-binary @FILE in place of -F.");
  }
  Imported imported = import_file(std::move(call.request.body), options);
  std::vector<Store::Put> puts;
  puts.reserve(imported.documents.size());
  for (ImportedDocument& document : imported.documents)
    puts.push_back({std::move(document.id), std::move(document.checked)});
  if (call.request.header("If-Match") && puts.size() > 1) {
    throw Problem(412, "precondition_failed",
                  "If-Match names one document, and the file makes " + std::to_string(puts.size()) +
                      ". Leave it out, or import under a new prefix with If-None-Match: *.");
  }
  const std::vector<SnapshotPtr> stored = call.store.put(puts, precondition_of(call.request));

  std::string body;
  JsonWriter json(body);
  json.begin_object().key("format").text(imported.format->names.name);
  for (const CollectionInfo& collection : kCollections) {
    json.key(collection.plural).begin_array();
    for (const Store::Put& put : puts) {
      if (put.checked.document.collection == collection.collection) json.text(put.id);
    }
    json.end_array();
  }
  json.key("replaced").begin_array();
  for (const SnapshotPtr& snapshot : stored) {
    if (snapshot->version.revision > 1) json.text(snapshot->address.id);
  }
  json.end_array();
  json.key("warnings").raw(warnings_json(imported.warnings)).end_object();
  return json_reply(std::move(body), 201);
}

http::Reply file_reply(const Call& call, const Snapshot& snapshot, const FileFormat& format) {
  ExportedFile file =
      export_file({call.id, snapshot.document, snapshot.model}, format, call.query, call.limits);
  http::Reply reply = pieces_reply(format.names.media_type, std::move(file.pieces));
  // A stored id has no character that needs quoting, in a header or as a file's name.
  reply.headers.emplace_back("Content-Disposition",
                             "attachment; filename=\"" + format.file_name(snapshot.address.id) + '"');
  if (file.max_error) reply.headers.emplace_back("Keyrail-Max-Error", number_text(*file.max_error));
  if (!file.warnings.empty()) reply.headers.emplace_back("Keyrail-Warnings", warnings_json(file.warnings));
  return reply;
}

http::Reply get_export(Call& call) {
  const FileFormat* format = named_format(call.query);
  if (format == nullptr) {
    const auto suits = [&](const FileFormat& one) { return can_export(one, call.collection); };
    throw Problem::in_query("missing_parameter", "format",
                            "Say which file to make: format=" + format_names(suits) + ".");
  }
  const SnapshotPtr& snapshot = call.snapshot();
  return tagged_reply(call, snapshot->motion_tag(), [&] {
    return blaming_tolerance([&] { return file_reply(call, *snapshot, *format); });
  });
}

std::vector<std::string_view> with(const ParameterList& parameters, std::string_view another) {
  return names_of(parameters + ParameterList{{another}});
}

}  // namespace

void add_file_routes(Routes& routes) {
  for (const Collection collection : {Collection::tracks, Collection::cameras}) {
    const auto add = [&](Route route) {
      route.lane = http::Lane::analysis;
      route.collection = collection;
      routes.push_back(std::move(route));
    };
    const std::string one = document_path(collection);
    add({"GET", one + "/export", with(export_parameters(collection), "revision"), get_export});
    add({"GET", one + "/reduced", with(reduce_parameters(), "revision"), get_reduced});
    add({"POST", "/v1/reduce/" + std::string(info(collection).singular), names_of(reduce_parameters()),
         post_reduce});
  }
  // Reading and fitting take far longer than storing, so they must not hold up the other writes.
  routes.push_back({"POST", "/v1/import", with(import_parameters(), "prefix"), post_import,
                    http::Lane::analysis, Need::write});
}

}  // namespace keyrail
