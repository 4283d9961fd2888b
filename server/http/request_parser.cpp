#include "http/request_parser.hpp"

#include <algorithm>
#include <boost/beast/http/basic_parser.hpp>
#include <limits>
#include <optional>

#include "http/refusals.hpp"

namespace keyrail::http {
namespace {

namespace beast = boost::beast;
using beast::error_code;
using ParseError = beast::http::error;
using Event = RequestParser::Event;
using Stage = RequestParser::Stage;

/// A body's reserved memory is at most this many times what has arrived, whatever length was declared.
constexpr std::size_t kBodyGrowth = 8;

/// The final size divided by a power of kBodyGrowth. The last reallocation, which holds up a network thread,
/// then copies only a small part of the body.
std::size_t capacity_for(std::size_t needed, std::size_t final_size) {
  std::size_t capacity = final_size;
  while (capacity / kBodyGrowth >= needed) capacity /= kBodyGrowth;
  return capacity;
}

std::string_view explain(const error_code& error) {
  if (error == ParseError::bad_method)
    return "This is not an HTTP request. Begin with a line such as GET / HTTP/1.1, without TLS.";
  if (error == ParseError::bad_target || error == ParseError::bad_version)
    return "The request line is malformed. Percent-encode spaces and control characters in the URL, and end "
           "the line with HTTP/1.1 and CR LF.";
  if (error == ParseError::bad_content_length || error == ParseError::bad_transfer_encoding)
    return "The body's length is unclear. Send either one Content-Length, a whole number, or "
           "Transfer-Encoding: chunked.";
  if (error == ParseError::bad_chunk || error == ParseError::bad_chunk_extension)
    return "A chunk of the body is malformed. Send its size in hexadecimal, CR LF, that many bytes and CR "
           "LF.";
  return "A header is malformed. Write each as Name: value, with no control characters, ending in CR LF.";
}

/// Proxies may send a whole URL, which a server must accept (RFC 9112, section 3.2.2).
std::string_view without_authority(std::string_view target) {
  if (!target.starts_with("http://") && !target.starts_with("https://")) return target;
  const std::size_t path = target.find('/', target.find("//") + 2);
  return path == std::string_view::npos ? "/" : target.substr(path);
}

/// A request and the text behind its views.
class RequestStore {
 public:
  Request& request() { return request_; }

  [[nodiscard]] std::size_t bytes() const {
    return text_.size() + request_.headers.size() * sizeof request_.headers.front() + request_.body.size();
  }

  /// Copies `text`. If the storage has to move, the request's views are updated.
  std::string_view keep(std::string_view text) {
    if (text_.capacity() - text_.size() < text.size()) grow(text.size());
    text_.insert(text_.end(), text.begin(), text.end());
    return {text_.data() + text_.size() - text.size(), text.size()};
  }

  void clear() {
    request_.method = request_.target = request_.id = {};
    recycle(request_.headers);
    recycle(request_.body);
    recycle(text_);
  }

 private:
  void grow(std::size_t extra) {
    std::vector<char> larger;
    larger.reserve(2 * (text_.size() + extra));
    larger.assign(text_.begin(), text_.end());
    const auto follow = [&](std::string_view& view) {
      view = view.empty() ? "" : std::string_view(larger.data() + (view.data() - text_.data()), view.size());
    };
    follow(request_.method);
    follow(request_.target);
    for (auto& [name, value] : request_.headers) {
      follow(name);
      follow(value);
    }
    text_.swap(larger);
  }

  Request request_;
  std::vector<char> text_;
};

/// Beast's parser for one request, writing into a store that outlives it.
class Reader final : public beast::http::basic_parser<true> {
 public:
  Reader(RequestStore& store, std::size_t max_body_bytes) : store_(store), max_body_bytes_(max_body_bytes) {
    // The limits are applied here instead, where it is known which one was passed.
    header_limit(std::numeric_limits<std::uint32_t>::max());
    body_limit(std::numeric_limits<std::uint64_t>::max());
  }

  Event parse(InputBuffer& input) {
    if (stage_ == Stage::idle) {
      // Some clients end a body with a stray line break (RFC 9112, section 2.2).
      input.consume(std::min(input.data().find_first_not_of("\r\n"), input.data().size()));
      if (input.empty()) return Event::need_more;
      stage_ = Stage::head;
    }
    if (input.empty()) return Event::need_more;
    const Event event = stage_ == Stage::head ? parse_head(input) : parse_body(input);
    return refusal_ ? Event::refused : event;
  }

  [[nodiscard]] const Refusal& refusal() const { return *refusal_; }
  [[nodiscard]] Stage stage() const { return stage_; }
  [[nodiscard]] Version version() const { return version_; }
  [[nodiscard]] bool expects_continue() const { return expects_continue_; }
  [[nodiscard]] std::size_t declared_bytes() const { return content_length().value_or(0); }

 private:
  std::size_t feed(std::string_view bytes) {
    error_code error;
    const std::size_t used = put(boost::asio::const_buffer(bytes.data(), bytes.size()), error);
    if (error == ParseError::body_limit) refusal_ = refusals::body_too_large(max_body_bytes_);
    if (error && error != ParseError::need_more && !refusal_) refusal_ = refusals::malformed(explain(error));
    return used;
  }

  Event parse_head(InputBuffer& input) {
    const std::size_t allowed = kMaxHeadBytes - head_bytes_;
    const bool at_limit = input.data().size() >= allowed;
    const std::size_t used = feed(input.data().substr(0, allowed));
    head_bytes_ += used;
    input.consume(used);
    if (is_header_done()) {
      stage_ = Stage::body;
      eager(true);
      return is_done() ? Event::whole : Event::body_follows;
    }
    if (at_limit && !refusal_) {
      const bool has_line = head_bytes_ > 0 || input.data().find('\n') < allowed;
      refusal_ =
          has_line ? refusals::headers_too_large(kMaxHeadBytes) : refusals::target_too_long(kMaxHeadBytes);
    }
    return Event::need_more;
  }

  Event parse_body(InputBuffer& input) {
    input.consume(feed(input.data()));
    if (is_done()) return Event::whole;
    // Only an unfinished chunk line or trailer is ever left over.
    if (input.data().size() > kMaxHeadBytes) refusal_ = refusals::malformed(explain(ParseError::bad_chunk));
    return Event::need_more;
  }

  void on_request_impl(beast::http::verb /*verb*/, beast::string_view method, beast::string_view target,
                       int version, error_code& /*error*/) override {
    store_.request().method = store_.keep(method);
    store_.request().target = store_.keep(without_authority(target));
    version_ = version == 10 ? Version::http_1_0 : Version::http_1_1;
  }

  void on_field_impl(beast::http::field field, beast::string_view name, beast::string_view value,
                     error_code& /*error*/) override {
    if (stage_ == Stage::body) return;  // Trailers were not screened, so they must not count as headers.
    auto& header = store_.request().headers.emplace_back();
    header.first = store_.keep(name);
    header.second = store_.keep(value);
    check_field(field, value);
  }

  void check_field(beast::http::field field, std::string_view value) {
    using Field = beast::http::field;
    if (field == Field::transfer_encoding) {
      if (version_ == Version::http_1_0 || !equal_ignoring_case(value, "chunked"))
        refusal_ = refusals::unknown_transfer_encoding();
    } else if (field == Field::expect && version_ == Version::http_1_1) {
      expects_continue_ = equal_ignoring_case(value, "100-continue");
      if (!expects_continue_) refusal_ = refusals::unknown_expectation();
    } else if (field == Field::host && std::exchange(has_host_, true)) {
      refusal_ = refusals::malformed("There are several Host headers. Send one.");
    }
  }

  void on_chunk_header_impl(std::uint64_t size, beast::string_view /*extensions*/,
                            error_code& error) override {
    if (size > max_body_bytes_ - store_.request().body.size()) error = ParseError::body_limit;
  }

  std::size_t on_body_impl(beast::string_view bytes, error_code& /*error*/) override {
    std::string& body = store_.request().body;
    const std::size_t needed = body.size() + bytes.size();
    if (needed > body.capacity())
      body.reserve(capacity_for(needed, content_length().value_or(max_body_bytes_)));
    body.append(bytes.data(), bytes.size());
    return bytes.size();
  }

  std::size_t on_chunk_body_impl(std::uint64_t /*remaining*/, beast::string_view bytes,
                                 error_code& error) override {
    return on_body_impl(bytes, error);
  }

  void on_response_impl(int /*status*/, beast::string_view /*reason*/, int /*version*/,
                        error_code& /*error*/) override {}
  void on_header_impl(error_code& /*error*/) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>& /*length*/, error_code& /*error*/) override {}
  void on_finish_impl(error_code& /*error*/) override {}

  RequestStore& store_;
  std::size_t max_body_bytes_;
  std::size_t head_bytes_ = 0;
  std::optional<Refusal> refusal_;
  Stage stage_ = Stage::idle;
  Version version_ = Version::http_1_1;
  bool expects_continue_ = false;
  bool has_host_ = false;
};

}  // namespace

class RequestParser::Impl {
 public:
  std::size_t max_body_bytes = 0;
  RequestStore store;
  std::optional<Reader> reader;  // Beast's parser cannot be rewound, so it is rebuilt in place.
};

RequestParser::RequestParser(std::size_t max_body_bytes) : impl_(std::make_unique<Impl>()) {
  impl_->max_body_bytes = max_body_bytes;
  reset();
}

RequestParser::~RequestParser() = default;

void RequestParser::reset() {
  impl_->store.clear();
  impl_->reader.emplace(impl_->store, impl_->max_body_bytes);
}

Event RequestParser::parse(InputBuffer& input) { return impl_->reader->parse(input); }
Request& RequestParser::request() { return impl_->store.request(); }
const Refusal& RequestParser::refusal() const { return impl_->reader->refusal(); }
Stage RequestParser::stage() const { return impl_->reader->stage(); }
Version RequestParser::version() const { return impl_->reader->version(); }
bool RequestParser::keep_alive() const { return impl_->reader->keep_alive(); }
bool RequestParser::expects_continue() const { return impl_->reader->expects_continue(); }
std::size_t RequestParser::declared_bytes() const { return impl_->reader->declared_bytes(); }
std::size_t RequestParser::held_bytes() const { return impl_->store.bytes(); }

}  // namespace keyrail::http
