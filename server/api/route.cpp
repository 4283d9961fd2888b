#include "api/route.hpp"

#include <utility>

#include "model/read.hpp"

namespace keyrail {

Checked Call::read_body() const {
  return read_document(collection, std::move(request.body), limits, store.resolver());
}

const SnapshotPtr& Call::find(Load load) const {
  constexpr std::int64_t kLargestRevision = std::int64_t{1} << 53U;
  const std::optional<std::int64_t> revision = query.integer("revision", 1, kLargestRevision);
  SnapshotPtr found = store.cache().find(collection, id);
  if (!found || revision.value_or(found->version.revision) != found->version.revision) {
    leave_network_thread();
    found = (store.*load)(address(), revision);
  }
  source = std::move(found);
  return source;
}

std::string collection_path(Collection collection) { return "/v1/" + std::string(info(collection).plural); }

std::string document_path(Collection collection) { return collection_path(collection) + "/{id}"; }

const Routes& all_routes() {
  static const Routes all = [] {
    Routes routes;
    // Paths are tried in this order, so the busiest come first.
    add_sample_routes(routes);
    add_many_samples_route(routes);
    add_document_routes(routes);
    add_key_routes(routes);
    add_edit_routes(routes);
    add_analysis_routes(routes);
    add_file_routes(routes);
    add_surface_routes(routes);
    add_event_routes(routes);
    add_server_routes(routes);
    add_operations_routes(routes);
    add_editor_routes(routes);
    return routes;
  }();
  return all;
}

}  // namespace keyrail
