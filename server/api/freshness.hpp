#pragma once

// How new a reply must be, and how long it may be kept: for replicas and for HTTP caches.

#include "api/route.hpp"

namespace keyrail {

/// Tells a writer the place in the change log from which on its write can be read.
void add_sequence(http::Reply& reply, const Store& store);

/// If the request names such a place, brings the store up to it. Throws a Problem or NeedsWorker.
void await_sequence(const Call& call);

/// Whether a query names the revision of all that its reply depends on.
bool is_pinned(const Query& query);

/// Lets shared caches keep a good reply about a numbered revision. Browsers still ask each time, with the
/// ETag, so that an editor never sees a revision of a document that has since been deleted and made again.
void let_caches_keep(http::Reply& reply, std::size_t seconds);

/// Some caches, such as nginx before 1.23, heed only the last Vary header.
void merge_vary_headers(http::Reply& reply);

}  // namespace keyrail
