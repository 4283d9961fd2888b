// Files in and out, and baked frames back into keys.

#include <utility>

#include "api/file_query.hpp"
#include "api/replies.hpp"
#include "curve/error.hpp"
#include "document/reduced.hpp"
#include "format/analysis_json.hpp"

namespace keyrail {
namespace {

/// Runs work whose size follows from the tolerance, and blames that if it is too much.
template <class Work>
http::Reply within_limits(const Work& work) {
  try {
    return work();
  } catch (const TooMuch& error) {
    throw Problem::in_query("too_much", "tolerance", error.what());
  }
}

ShotOptions required_reduce_options(const Call& call) {
  if (std::optional<ShotOptions> options = read_reduce_options(call.query, call.limits)) return *options;
  throw Problem::in_query("missing_parameter", "tolerance",
                          "Say how far the result may stray, as tolerance=0.001: in the values' units, and "
                          "in degrees for rotations.");
}

http::Reply reduced_reply(const Document& document, const Model& model, const ShotOptions& options,
                          const Snapshot* stored) {
  return within_limits([&] {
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
  const SnapshotPtr snapshot = call.snapshot();
  return tagged_reply(call, snapshot->version.tag, [&] {
    return reduced_reply(snapshot->document, snapshot->model, options, snapshot.get());
  });
}

http::Reply post_reduce(Call& call) {
  const ShotOptions options = required_reduce_options(call);
  const Checked checked = read_document(call.collection, std::move(call.request.body), call.limits);
  return reduced_reply(checked.document, checked.model, options, nullptr);
}

std::vector<std::string_view> with_revision(std::vector<std::string_view> parameters) {
  parameters.emplace_back("revision");
  return parameters;
}

}  // namespace

void add_file_routes(Routes& routes) {
  for (const Collection collection : {Collection::tracks, Collection::cameras}) {
    const auto add = [&](Route route) {
      route.place = Place::compute;
      route.collection = collection;
      routes.push_back(std::move(route));
    };
    const std::string one = document_path(collection);
    add({"GET", one + "/reduced", with_revision(reduce_parameters()), get_reduced});
    add({"POST", "/v1/reduce/" + std::string(info(collection).singular), reduce_parameters(), post_reduce});
  }
}

}  // namespace keyrail
