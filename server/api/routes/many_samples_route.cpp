// Samples of many stored documents at once.

#include <algorithm>
#include <utility>

#include "api/replies.hpp"
#include "api/routes/frame_reply.hpp"
#include "format/samples/sampling.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kMostDocuments = 10'000;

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
    try {
      tables.push_back(query.table(snapshot->model));
    } catch (const Problem& problem) {
      throw Problem::in_query(problem.code(), problem.parameter().value_or("tracks"),
                              "For " + in_quotes(snapshot->address.id) + ": " + problem.what());
    }
    if (!query.is_quick()) call.leave_network_thread();
    query.check_for_overflow(tables.back());
  }
  return pieces_reply(kJson, ManyWriter(std::move(snapshots), std::move(tables), query.style()));
}

http::Reply get_many(Call& call) {
  SampleQuery query(call.query, call.limits);
  query.read_camera_fields_from("camera_fields");
  if (query.style().format != SampleFormat::json)
    call.query.refuse("format", "json, when many are sampled at once");
  if (query.is_adaptive()) call.leave_network_thread(http::Lane::analysis);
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
  for (const SnapshotPtr& snapshot : snapshots) mixer.add(snapshot->motion_tag());
  return tagged_reply(call, mixer.tag(), [&] { return many_reply(call, query, std::move(snapshots)); });
}

}  // namespace

void add_many_samples_route(Routes& routes) {
  std::vector<std::string_view> parameters = sample_parameters(Collection::cameras);
  parameters.insert(parameters.end(), {"tracks", "cameras", "prefix", "camera_fields"});
  routes.push_back({"GET", "/v1/samples", parameters, get_many});
}

}  // namespace keyrail
