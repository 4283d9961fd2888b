#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "api/query.hpp"
#include "http/message.hpp"
#include "store/store.hpp"

namespace keyrail {

namespace http {
class Metrics;
}

/// In place of a lane of workers: the route runs on the network thread that read the request.
inline constexpr std::optional<http::Lane> kNetworkThread;

/// The permission that a route needs.
enum class Need : std::uint8_t { nothing, read, write };

/// Thrown on a network thread to run the route again, from its start, on a worker.
struct NeedsWorker {
  http::Lane lane;
};

/// One request, routed.
struct Call {
  http::Request& request;
  Store& store;
  const Limits& limits;
  Collection collection;
  std::string id;  ///< The path's one variable part.
  Query query;
  std::optional<http::Lane> lane;
  const http::Metrics* metrics = nullptr;  ///< Null if the request did not come through a server.
  /// What snapshot() last returned. A route that streams other snapshots must keep those alive itself.
  mutable SnapshotPtr source;

  [[nodiscard]] Address address() const { return {collection, id}; }
  /// On a network thread, starts the route again on a worker. Call it before anything that may block or take
  /// long, and before moving from the body.
  void leave_network_thread(http::Lane next = http::Lane::compute) const {
    if (lane == kNetworkThread) throw NeedsWorker{next};  // NOLINT(hicpp-exception-baseclass)
  }
  /// The document that the path and `revision` name.
  [[nodiscard]] const SnapshotPtr& snapshot() const { return find(&Store::get); }
  /// The same, for a route that needs no model. It can be read even if what it refers to cannot.
  [[nodiscard]] const SnapshotPtr& written() const { return find(&Store::get_written); }
  /// Takes the body as a document of the collection, which may refer to stored ones. For workers only.
  [[nodiscard]] Checked read_body() const;

  using Load = SnapshotPtr (Store::*)(const Address&, std::optional<std::int64_t>);
  [[nodiscard]] const SnapshotPtr& find(Load load) const;
};

struct Route {
  std::string_view method;
  std::string path;  ///< As in the OpenAPI file, with at most one part in braces.
  std::vector<std::string_view> parameters;
  /// Refuses a request by throwing a Problem, or TooMuch.
  http::Reply (*run)(Call& call) = nullptr;
  std::optional<http::Lane> lane = kNetworkThread;
  Need need = Need::read;
  Collection collection = Collection::tracks;
  /// For a write that can be tried without storing: the read that answers in its place when preview=true.
  std::shared_ptr<const Route> preview;
};

using Routes = std::vector<Route>;

/// The path of a collection, and of one of its documents.
std::string collection_path(Collection collection);
std::string document_path(Collection collection);

// Each is defined in the file of the same name in routes/.
void add_document_routes(Routes& routes);
void add_key_routes(Routes& routes);
void add_edit_routes(Routes& routes);
void add_sample_routes(Routes& routes);
void add_many_samples_route(Routes& routes);
void add_analysis_routes(Routes& routes);
void add_file_routes(Routes& routes);
void add_surface_routes(Routes& routes);
void add_editor_routes(Routes& routes);
void add_operations_routes(Routes& routes);
void add_event_routes(Routes& routes);
void add_server_routes(Routes& routes);

const Routes& all_routes();

}  // namespace keyrail
