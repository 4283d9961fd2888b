#pragma once

// The content coding gzip (RFC 9110, sections 8.4 and 12.5.3).

#include "http/message.hpp"

namespace keyrail::http {

/// Whether Accept-Encoding allows gzip, and does not prefer no coding to it.
[[nodiscard]] bool accepts_gzip(const Request& request);

[[nodiscard]] std::string gzip(std::string_view bytes);
/// Compresses `opening` and then the pieces of `rest`. All the work is done as its own pieces are asked for.
[[nodiscard]] std::unique_ptr<BodyStream> gzip(std::string opening, std::unique_ptr<BodyStream> rest);

}  // namespace keyrail::http
