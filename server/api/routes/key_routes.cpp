// Reading, adding and removing some of a document's keys.

#include <algorithm>
#include <limits>

#include "api/replies.hpp"
#include "curve/base/number_text.hpp"
#include "document/change/camera_keys.hpp"
#include "document/change/key_edit.hpp"
#include "document/json/hints.hpp"
#include "format/analysis/analysis_json.hpp"
#include "format/samples/sampling.hpp"

namespace keyrail {
namespace {

/// How many keys pass `is_before(time)`, which holds for the earliest ones.
template <class Test>
std::size_t count_before(const KeyList& keys, const Test& is_before) {
  const auto past = std::ranges::partition_point(
      keys.pages, [&](const KeyPagePtr& page) { return is_before(page->start); });
  if (past == keys.pages.begin()) return 0;
  std::size_t count = KeyList{{keys.pages.begin(), past - 1}}.size();
  KeyList{{*(past - 1)}}.for_each([&](const Key& key) { count += is_before(keys.time_of(key)) ? 1 : 0; });
  return count;
}

/// `indices` ascend.
void write_keys(JsonWriter& json, const KeyList& keys, std::span<const std::size_t> indices) {
  std::size_t first = 0;
  for (const KeyPagePtr& page : keys.pages) {
    if (!indices.empty() && indices.front() < first + page->count) {
      std::size_t index = first;
      KeyList{{page}}.for_each([&](const Key& key) {
        if (indices.empty() || indices.front() != index++) return;
        key.write(json);
        indices = indices.subspan(1);
      });
    }
    first += page->count;
  }
}

/// The one channel of a camera that the query names, or null.
const CameraChannel* channel_of(const Call& call) {
  const std::optional<std::string_view> name = call.query.text("channel");
  if (!name) return nullptr;
  if (same_name(*name, "euler")) return &channel_named("rotation");
  std::vector<std::string_view> known;
  for (const CameraChannel& channel : kCameraChannels) {
    if (same_name(channel.name, *name)) return &channel;
    known.push_back(channel.name);
  }
  throw Problem::in_query("unknown_choice", "channel",
                          in_quotes(*name) + " is not a channel. " + hint(*name, known));
}

http::Reply get_keys(Call& call) {
  constexpr double kForever = std::numeric_limits<double>::infinity();
  constexpr std::int64_t kDefaultLimit = 1000;
  constexpr std::int64_t kLargestLimit = 20'000;
  const TimeRange range = read_range(call.query, {-kForever, kForever});
  const auto limit =
      static_cast<std::size_t>(call.query.integer("limit", 2, kLargestLimit).value_or(kDefaultLimit));
  const auto margin = static_cast<std::size_t>(call.query.integer("margin", 0, kDefaultLimit).value_or(0));
  const CameraChannel* channel = channel_of(call);
  const SnapshotPtr& snapshot = call.written();
  return tagged_reply(call, snapshot->version.tag, [&] {
    const KeyList keys = listed_keys(snapshot->document, channel);
    const std::size_t first = count_before(keys, [&](double time) { return time < range.from; });
    const std::size_t end = count_before(keys, [&](double time) { return time <= range.to; });
    const std::size_t total = end - first;
    std::vector<std::size_t> indices;
    for (std::size_t i = first - std::min(first, margin); i < first; ++i) indices.push_back(i);
    for (std::size_t i = 0; i < std::min(total, limit); ++i)
      indices.push_back(first + (total <= limit ? i : i * (total - 1) / (limit - 1)));
    for (std::size_t i = end; i < end + margin; ++i) indices.push_back(i);

    std::string body;
    JsonWriter json(body);
    write_keys(begin_identified(json, *snapshot).key("total").number(total).key("keys").begin_array(), keys,
               indices);
    json.end_array().end_object();
    return json_reply(std::move(body));
  });
}

http::Reply edit_document(Call& call, const Store::Edit& edit) {
  std::vector<Warning> warnings;
  const SnapshotPtr snapshot =
      call.store.edit(call.address(), precondition_of(call.request), [&](const Snapshot& current) {
        std::optional<Checked> checked = edit(current);
        if (checked) warnings = checked->warnings;
        return checked;
      });
  std::string body;
  JsonWriter json(body);
  begin_identified(json, *snapshot).key("warnings").raw(warnings_json(warnings)).end_object();
  http::Reply reply = json_reply(std::move(body));
  add_etag(reply, snapshot->version.tag);
  return reply;
}

http::Reply post_keys(Call& call) {
  const std::string body = std::move(call.request.body);
  return edit_document(call, [&](const Snapshot& current) {
    return add_keys(current.document, body, call.limits, &current.model, channel_of(call),
                    call.store.resolver());
  });
}

http::Reply delete_keys(Call& call) {
  constexpr double kForever = std::numeric_limits<double>::infinity();
  if (!call.query.has("from") && !call.query.has("to")) {
    throw Problem::in_query("missing_parameter", "from",
                            "Give from, to or both: the times of the first and the last key to remove.");
  }
  const double from = call.query.number("from").value_or(-kForever);
  const double to = call.query.number("to").value_or(kForever);
  if (from > to) call.query.refuse("to", "at least from, which is " + number_text(from));
  return edit_document(call, [&](const Snapshot& current) {
    return remove_keys(current.document, from, to, &current.model, channel_of(call), call.store.resolver());
  });
}

}  // namespace

void add_key_routes(Routes& routes) {
  for (const Collection collection : {Collection::tracks, Collection::cameras}) {
    const auto add = [&](Route route) {
      route.path = document_path(collection) + "/keys";
      route.collection = collection;
      if (collection == Collection::cameras) route.parameters.emplace_back("channel");
      routes.push_back(std::move(route));
    };
    add({"GET",
         "",
         {"from", "to", "limit", "margin", "revision"},
         get_keys,
         http::Lane::compute,
         Need::read});
    add({"POST", "", {}, post_keys, http::Lane::write, Need::write});
    add({"DELETE", "", {"from", "to"}, delete_keys, http::Lane::write, Need::write});
  }
}

}  // namespace keyrail
