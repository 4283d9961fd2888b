// Samples of a stored document, of one that is sent along, and of many at once.

#include <algorithm>
#include <utility>

#include "api/frame_reply.hpp"
#include "api/replies.hpp"
#include "api/sampling.hpp"
#include "curve/number_text.hpp"

namespace keyrail {
namespace {

/// The nanoseconds that a network thread may spend on one reply.
constexpr double kQuick = 400'000;
constexpr std::size_t kMostDocuments = 10'000;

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

/// The format that Accept likes best; JSON if it names none of them.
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

std::string identity_members(const Snapshot& snapshot) {
  // An id needs no escaping.
  return R"("id":")" + snapshot.address.id + R"(","revision":)" + std::to_string(snapshot.version.revision);
}

http::Reply table_reply(const Call& call, SampleQuery& query, const Model& model, std::string members) {
  if (!query.is_ready_for(model)) call.leave_network_thread();
  SampleTable table = query.table(model);
  if (query.cost() > kQuick) call.leave_network_thread();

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
  const SnapshotPtr snapshot = call.snapshot();
  const auto make = [&] { return table_reply(call, query, snapshot->model, identity_members(*snapshot)); };
  if (call.query.has("format")) return tagged_reply(call, snapshot->version.tag, make);

  // One URL has a form for each Accept, and each form needs a tag of its own.
  const SampleFormat format = query.style().format;
  http::Reply reply =
      format == SampleFormat::json
          ? tagged_reply(call, snapshot->version.tag, make)
          : tagged_reply(call, snapshot->version.tag + '.' + std::string(kSampleFormats.name_of(format)),
                         make);
  reply.headers.emplace_back("Vary", "Accept");
  return reply;
}

http::Reply post_sample(Call& call) {
  SampleQuery query(call.query, call.limits, accepted_format(call.request));
  return table_reply(call, query,
                     read_document(call.collection, std::move(call.request.body), call.limits).model, {});
}

Selection read_selection(const Query& query) {
  Selection selection;
  for (const Collection collection : {Collection::tracks, Collection::cameras}) {
    const std::string_view parameter = info(collection).plural;
    if (const std::optional<std::string_view> prefix = query.text("prefix")) {
      if (query.has(parameter))
        throw Problem::in_query("conflicting_parameters", "prefix",
                                "Choose the documents by their ids or by a prefix, not both.");
      selection.lists.push_back({collection, std::string(*prefix), "", kMostDocuments + 1});
    }
    if (query.text(parameter) == "") continue;
    std::vector<std::string_view> ids = query.items(parameter);
    std::ranges::sort(ids);
    ids.erase(std::ranges::unique(ids).begin(), ids.end());
    selection.addresses.reserve(selection.addresses.size() + ids.size());
    for (const std::string_view id : ids) selection.addresses.push_back({collection, std::string(id)});
  }
  if (selection.addresses.empty() && selection.lists.empty()) {
    throw Problem::in_query("missing_parameter", "tracks",
                            "Say what to sample: tracks=a,b, cameras=c or prefix=p.");
  }
  return selection;
}

/// Writes {"tracks": {id: samples, ...}, "cameras": {...}}. The tracks come first.
class ManyWriter {
 public:
  ManyWriter(std::vector<SnapshotPtr> snapshots, std::vector<SampleTable> tables, SampleStyle style)
      : snapshots_(std::move(snapshots)), tables_(std::move(tables)), style_(style) {}

  bool operator()(std::string& out) {
    constexpr std::size_t kPieceBytes = std::size_t{128} << 10U;
    if (next_ == 0) out += R"({"tracks":{)";
    while (writer_ || next_ < tables_.size()) {
      if (!writer_) begin_document(out);
      if (writer_->next(out)) return true;
      writer_.reset();
      out += '}';
      if (out.size() >= kPieceBytes) return true;
    }
    out += in_cameras_ ? "}}" : R"(},"cameras":{}})";
    out += '\n';
    return false;
  }

 private:
  void begin_document(std::string& out) {
    const Snapshot& snapshot = *snapshots_[next_];
    if (snapshot.address.collection == Collection::cameras && !std::exchange(in_cameras_, true)) {
      out += R"(},"cameras":{)";
    } else if (next_ > 0) {
      out += ',';
    }
    out.append("\"").append(snapshot.address.id).append("\":{").append(identity_members(snapshot)) += ',';
    writer_.emplace(std::move(tables_[next_++]), style_);
  }

  std::vector<SnapshotPtr> snapshots_;
  std::vector<SampleTable> tables_;
  SampleStyle style_;
  std::optional<SampleWriter> writer_;
  std::size_t next_ = 0;
  bool in_cameras_ = false;
};

http::Reply many_reply(const Call& call, SampleQuery& query, std::vector<SnapshotPtr> snapshots) {
  if (auto frame = frame_json(call.query, snapshots, call.limits)) return json_reply(std::move(*frame));
  std::vector<SampleTable> tables;
  tables.reserve(snapshots.size());
  for (const SnapshotPtr& snapshot : snapshots) {
    if (!query.is_ready_for(snapshot->model)) call.leave_network_thread();
    try {
      tables.push_back(query.table(snapshot->model));
    } catch (const Problem& problem) {
      throw Problem::in_query(problem.code(), problem.parameter().value_or("tracks"),
                              "For " + in_quotes(snapshot->address.id) + ": " + problem.what());
    }
    if (query.cost() > kQuick) call.leave_network_thread();
    query.check_for_overflow(tables.back());
  }
  return pieces_reply(kJson, ManyWriter(std::move(snapshots), std::move(tables), query.style()));
}

http::Reply get_many(Call& call) {
  SampleQuery query(call.query, call.limits);
  query.read_camera_fields_from("camera_fields");
  if (query.style().format != SampleFormat::json)
    call.query.refuse("format", "json, when many are sampled at once");
  const Selection selection = read_selection(call.query);
  std::vector<SnapshotPtr> snapshots = call.store.cache().find_all(selection.addresses);
  if (snapshots.empty()) {
    call.leave_network_thread();
    snapshots = call.store.get_all(selection);
  }
  if (snapshots.size() > kMostDocuments) {
    throw Problem::in_query(
        "reply_too_large", selection.lists.empty() ? "tracks" : "prefix",
        "At most " + std::to_string(kMostDocuments) + " documents can be sampled at once. Ask for fewer.");
  }
  TagMixer mixer;
  for (const SnapshotPtr& snapshot : snapshots) mixer.add(snapshot->version.tag);
  return tagged_reply(call, mixer.tag(), [&] { return many_reply(call, query, std::move(snapshots)); });
}

}  // namespace

void add_sample_routes(Routes& routes) {
  for (const Collection collection : {Collection::tracks, Collection::cameras}) {
    std::vector<std::string_view> parameters = sample_parameters(collection);
    routes.push_back({"POST", "/v1/sample/" + std::string(info(collection).singular), parameters, post_sample,
                      Place::compute, Need::read, collection});
    parameters.emplace_back("revision");
    routes.push_back({"GET", document_path(collection) + "/samples", parameters, get_samples, Place::network,
                      Need::read, collection});
  }
  std::vector<std::string_view> parameters = sample_parameters(Collection::cameras);
  parameters.insert(parameters.end(), {"tracks", "cameras", "prefix", "camera_fields"});
  routes.push_back({"GET", "/v1/samples", parameters, get_many});
}

}  // namespace keyrail
