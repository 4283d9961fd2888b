// Samples of a stored document, and of a document in the request's body.

#include <array>
#include <utility>

#include "api/replies.hpp"
#include "curve/base/number_text.hpp"
#include "format/samples/sampling.hpp"

namespace keyrail {
namespace {

struct MediaType {
  std::string_view accepted;
  std::string_view sent;
  SampleFormat format;
};

/// In the order of SampleFormat, and then aliases.
constexpr std::array<MediaType, 5> kMediaTypes{{
    {kJson, kJson, SampleFormat::json},
    {"text/csv", "text/csv; charset=utf-8", SampleFormat::csv},
    {"application/octet-stream", "application/octet-stream", SampleFormat::f64},
    {"application/vnd.keyrail.f32", "application/octet-stream", SampleFormat::f32},
    {"application/vnd.keyrail.f64", "", SampleFormat::f64},
}};

/// The format that Accept prefers; JSON if it names none of them.
SampleFormat accepted_format(const http::Request& request) {
  SampleFormat best = SampleFormat::json;
  double best_weight = 0;
  for (std::string_view list = request.header("Accept").value_or(""); !list.empty();) {
    std::string_view entry = list.substr(0, list.find(','));
    list.remove_prefix(std::min(list.size(), entry.size() + 1));
    entry.remove_prefix(std::min(entry.size(), entry.find_first_not_of(' ')));
    const std::size_t q = entry.find("q=");
    const double weight = q == std::string_view::npos ? 1 : parse_number(entry.substr(q + 2)).value_or(1);
    for (const MediaType& type : kMediaTypes) {
      if (weight <= best_weight ||
          !http::equal_ignoring_case(entry.substr(0, entry.find_first_of("; ")), type.accepted))
        continue;
      best = type.format;
      best_weight = weight;
    }
  }
  return best;
}

http::Reply table_reply(const Call& call, SampleQuery& query, const Model& model, std::string members) {
  SampleTable table = query.table(model);
  if (!query.is_quick()) call.leave_network_thread();

  const SampleFormat format = query.style().format;
  const bool is_binary = format == SampleFormat::f64 || format == SampleFormat::f32;
  std::string labels = is_binary ? table.labels() : std::string();
  if (table.times.size() > 1) query.check_for_overflow(table);
  http::Reply reply = pieces_reply(kMediaTypes[static_cast<std::size_t>(format)].sent,
                                   sample_pieces(std::move(table), query.style(), std::move(members)));
  reply.headers.reserve(4);
  if (is_binary) reply.headers.emplace_back("Keyrail-Columns", std::move(labels));
  return reply;
}

http::Reply get_samples(Call& call) {
  SampleQuery query(call.query, call.limits, accepted_format(call.request));
  if (query.is_adaptive()) call.leave_network_thread(http::Lane::analysis);
  const SnapshotPtr& snapshot = call.snapshot();
  const auto make = [&] { return table_reply(call, query, snapshot->model, identity_members(*snapshot)); };
  if (call.query.has("format")) return tagged_reply(call, snapshot->motion_tag(), make);

  // One URL has a form for each Accept, and each form needs a tag of its own.
  const SampleFormat format = query.style().format;
  http::Reply reply =
      format == SampleFormat::json
          ? tagged_reply(call, snapshot->motion_tag(), make)
          : tagged_reply(call, snapshot->motion_tag() + '.' + std::string(kSampleFormats.name_of(format)),
                         make);
  reply.headers.emplace_back("Vary", "Accept");
  return reply;
}

http::Reply post_sample(Call& call) {
  SampleQuery query(call.query, call.limits, accepted_format(call.request));
  return table_reply(call, query, call.read_body().model, {});
}

}  // namespace

void add_sample_routes(Routes& routes) {
  for (const Collection collection : {Collection::tracks, Collection::cameras}) {
    std::vector<std::string_view> parameters = sample_parameters(collection);
    routes.push_back({"POST", "/v1/sample/" + std::string(info(collection).singular), parameters, post_sample,
                      http::Lane::analysis, Need::read, collection});
    parameters.emplace_back("revision");
    routes.push_back({"GET", document_path(collection) + "/samples", parameters, get_samples, kNetworkThread,
                      Need::read, collection});
  }
}

}  // namespace keyrail
