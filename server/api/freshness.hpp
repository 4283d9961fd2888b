#pragma once

// How new a reply must be, and how long it may be kept: for replicas and for HTTP caches.

#include "api/route.hpp"

namespace keyrail {

/// Adds the header Keyrail-Sequence: a position in the change log at or after this server's latest write.
void add_sequence(http::Reply& reply, const Store& store);

/// If the request has that header, brings the store up to the position. If the log does not reach it, a read
/// is refused. Throws a Problem or NeedsWorker.
void await_sequence(const Call& call, const Route& route);

/// Whether a query names the revision of everything that its reply depends on.
bool is_pinned(const Query& query);

/// Lets shared caches keep a successful reply about a numbered revision. Browsers still revalidate each time,
/// so an editor never sees a revision of a document that has since been deleted and made again.
void let_caches_keep(http::Reply& reply, std::size_t seconds);

enum class Audience : std::uint8_t { anyone, token_holder };

/// Unless the reply has its own Cache-Control, tells caches to ask the server before each reuse. Shared
/// caches may not store a reply for a token's holder at all.
void require_revalidation(http::Reply& reply, Audience audience);

/// Some caches, such as nginx before 1.23, heed only the last Vary header.
void merge_vary_headers(http::Reply& reply);

}  // namespace keyrail
