#include "http/connection.hpp"

#include <algorithm>
#include <boost/asio/post.hpp>
#include <memory>

#include "http/log.hpp"
#include "http/refusals.hpp"

namespace keyrail::http {
namespace {

using Event = RequestParser::Event;
using Stage = RequestParser::Stage;

/// Up to this size, copying a body behind its head is cheaper than a second buffer, and lets the replies to
/// pipelined requests leave together.
constexpr std::size_t kBatchBytes = kKeptBytes / 2;

/// How long a connection over the limit has to send a request, whose reply explains the refusal.
constexpr std::chrono::seconds kOverLimitPatience{1};

/// A write runs this long before its client's leaving can cancel it. So a client may send an ordinary write
/// and close the connection without waiting for the reply.
constexpr std::chrono::seconds kUncancelledWrite{1};

/// The status of a cancelled request in the log and the metrics, as in nginx. No client receives it.
constexpr int kClientLeft = 499;

std::size_t held_by(const Reply& reply) {
  return std::max(reply.body.size(), reply.stream ? reply.stream->held_bytes() : 0);
}

}  // namespace

Connection::Connection(Socket socket, Services& services, Admission admission)
    : services_(services),
      wire_(std::move(socket), services.options),
      parser_(services.options.max_body_bytes),
      share_(services.options),
      admission_(admission) {
  parser_.request().supervisor = this;
  if (admission_ == Admission::granted) ++services_.options.metrics->connections;
}

Connection::~Connection() {
  if (admission_ == Admission::granted && !aborted_) --services_.options.metrics->connections;
}

std::optional<Clock::time_point> Connection::stalled_since() const {
  if (aborted_ || admission_ != Admission::granted || (is_live_ && waiting_for_news_)) return std::nullopt;
  return wire_.stalled_since();
}

void Connection::tick(Clock::time_point now) {
  wire_.check_deadline(now);
  if (work_ == Work::none || aborted_) return;
  if (work_ == Work::write && work_began_.load() > now - kUncancelledWrite) return;
  if (work_ != Work::piece) wire_.probe();
  if (wire_.is_broken()) abort();
}

bool Connection::reserve(std::size_t bytes) {
  const bool has_room = share_.has_room_for(bytes);
  // Refused work gives up its share at once, so that the work it competes with is not refused as well.
  share_.set(has_room ? bytes : 0);
  return has_room;
}

void Connection::stop() {
  stopping_ = true;
  if (waiting_for_news_) wire_.interrupt();
}

void Connection::abort() {
  if (!aborted_.exchange(true) && admission_ == Admission::granted) --services_.options.metrics->connections;
  wire_.abort();
}

Task<void> Connection::serve() {
  try {
    co_await answer_requests();
    co_await wire_.send();
    if (request_unread_ || wire_.has_unread()) co_await wire_.linger();
  } catch (const Cancelled&) {
    abort();
  } catch (...) {
    log_failure(parser_.request(), std::current_exception());
    abort();
  }
}

Task<void> Connection::answer_requests() {
  while (persistence_ == Persistence::keep && wire_.is_open()) {
    std::optional<Outcome> outcome = parse_and_handle();
    if (!outcome) {
      if (!wire_.output().empty()) co_await wire_.send();
      waiting_for_news_ = parser_.stage() == Stage::idle;
      if (stopping_ && waiting_for_news_ && !wire_.has_unread()) break;
      const Wire::Received received = co_await wire_.receive(read_deadline());
      waiting_for_news_ = false;
      if (received != Wire::Received::bytes) outcome = after_silence(received);
      if (!outcome) continue;
    }
    if (Job* job = std::get_if<Job>(&*outcome)) {
      Reply result = co_await run_job(std::move(*job));
      *outcome = std::move(result);
    }
    auto& reply = std::get<Reply>(*outcome);
    account_for(reply);
    if (!queue_reply(reply)) co_await send_body(reply);
    const int status = reply.status;
    outcome.reset();  // A stream may refer to the request, so it goes first.
    finish_request(status);
    if (wire_.output().size() > kBatchBytes) co_await wire_.send();
  }
}

/// Empty when more input is needed.
std::optional<Outcome> Connection::parse_and_handle() {
  if (wire_.input().empty()) return std::nullopt;
  if (!started_) started_ = Clock::now();
  request_unread_ = true;
  try {
    return parse_request();
  } catch (...) {
    return fail(std::current_exception());
  }
}

std::optional<Outcome> Connection::parse_request() {
  Event event = parser_.parse(wire_.input());
  if (event != Event::need_more && admission_ == Admission::over_limit)
    return refuse(refusals::too_many_connections(services_.options.max_connections));
  if (event == Event::body_follows) {
    if (std::optional<Reply> rejection = admit_body()) return std::move(*rejection);
    event = parser_.parse(wire_.input());
  }
  if (event == Event::refused) return refuse(parser_.refusal());

  // Bytes count as they arrive, not as they are announced, so a client cannot hold room that it does not use.
  const std::size_t held =
      parser_.held_bytes() + (event == Event::need_more ? wire_.input().data().size() : 0);
  if (!share_.has_room_for(held)) return refuse(refusals::too_many_bytes());
  share_.set(held);

  if (event == Event::need_more) {
    if (parser_.stage() == Stage::body) wire_.note_progress();
    request_unread_ = parser_.stage() != Stage::idle;
    if (!request_unread_) started_.reset();  // That was only a stray line break.
    return std::nullopt;
  }
  request_unread_ = false;
  identify();
  return services_.handler.handle(parser_.request());
}

/// Returns a refusal, or nothing if the body should be read.
std::optional<Reply> Connection::admit_body() {
  if (std::optional<Reply> rejection = services_.handler.screen(parser_.request())) return rejection;
  const std::size_t declared = parser_.declared_bytes();
  if (declared > services_.options.max_body_bytes)
    return refuse(refusals::body_too_large(services_.options.max_body_bytes));
  if (!share_.has_room_for(declared)) return refuse(refusals::too_many_bytes());
  if (parser_.expects_continue()) wire_.output() += kContinue;
  return std::nullopt;
}

void Connection::identify() {
  Request& request = parser_.request();
  if (request.id.empty() && request_ids_enabled()) request.id = id_.assign(request);
}

/// Charges the reply's memory to the budget, and replaces the reply with a refusal if there is no room. The
/// reply to a write is never replaced, because the write has happened.
void Connection::account_for(Reply& reply) {
  if (!std::exchange(has_written_, false) && !share_.has_room_for(held_by(reply)))
    reply = refuse(refusals::too_many_bytes());
  share_.set(parser_.held_bytes() + held_by(reply));
  identify();
  if (!parser_.request().id.empty()) reply.headers.emplace_back(kRequestIdHeader, parser_.request().id);
}

Clock::time_point Connection::read_deadline() {
  const Clock::time_point now = Clock::now();
  if (admission_ == Admission::over_limit && !head_deadline_) head_deadline_ = now + kOverLimitPatience;
  if (admission_ == Admission::over_limit) return *head_deadline_;
  if (parser_.stage() == Stage::idle) return now + services_.options.idle_timeout;
  if (parser_.stage() == Stage::body) return now + services_.options.read_timeout;
  // One deadline for the whole head, or a byte now and then would hold the connection for ever.
  if (!head_deadline_) head_deadline_ = now + services_.options.read_timeout;
  return *head_deadline_;
}

std::optional<Outcome> Connection::after_silence(Wire::Received received) {
  if (parser_.stage() == Stage::idle || !wire_.is_open()) {
    persistence_ = Persistence::close;
    return std::nullopt;
  }
  if (received == Wire::Received::interrupted)
    return refuse(refusals::timed_out(services_.options.read_timeout));
  return refuse(
      refusals::malformed("The request ended early. Send all of it before closing the connection."));
}

Reply Connection::refuse(const Refusal& refusal) {
  try {
    return services_.handler.refuse(parser_.request(), refusal);
  } catch (...) {
    log_failure(parser_.request(), std::current_exception());
    return {.status = refusal.status, .content_type = "text/plain", .body = refusal.detail};
  }
}

Reply Connection::fail(const std::exception_ptr& failure) {
  identify();
  log_failure(parser_.request(), failure);
  try {
    std::rethrow_exception(failure);
  } catch (const std::bad_alloc&) {
    return refuse(refusals::out_of_memory());
  } catch (...) {
    return refuse(refusals::internal_error());
  }
}

Task<Reply> Connection::run_job(Job job) {
  co_await wire_.send();  // Earlier replies need not wait for this one.
  if (services_.pool_of(job.lane).backlog() >= services_.options.max_waiting_jobs)
    co_return refuse(refusals::too_many_jobs());
  has_written_ = job.changes_data;
  Reply reply;
  try {
    // What the job holds may be large, so it is freed on the worker too.
    const Work kind = job.changes_data ? Work::write : Work::read;
    co_await offload(job.lane, kind, [&] { reply = std::exchange(job.run, nullptr)(); });
  } catch (const Cancelled&) {
    reply.status = kClientLeft;
  } catch (...) {
    reply = fail(std::current_exception());
  }
  co_return reply;
}

Task<void> Connection::offload(Lane lane, Work kind, std::function<void()> work) {
  WorkerPool& pool = services_.pool_of(lane);
  std::atomic<std::size_t>& waiting = services_.options.metrics->waiting_jobs;
  const Executor home = wire_.executor();
  std::exception_ptr failure;
  const auto submit = [&](auto resume) {
    ++waiting;
    // Shared only because std::function must be copyable.
    pool.submit([&, home, shared = std::make_shared<decltype(resume)>(std::move(resume))] {
      --waiting;
      try {
        if (aborted_) throw Cancelled();
        work_began_ = Clock::now();
        work();
      } catch (...) {
        failure = std::current_exception();
      }
      asio::post(home, std::move(*shared));
    });
  };
  work_ = kind;
  work_began_ = Clock::time_point::max();
  co_await asio::async_initiate<decltype(kAwait), void()>(submit, kAwait);
  work_ = Work::none;
  if (failure) std::rethrow_exception(failure);
}

/// Puts the head in the output, and the body too if it is small. Returns whether nothing is left to send.
bool Connection::queue_reply(Reply& reply) {
  framing_ = framing_of(reply, parser_.version());
  if (request_unread_ || stopping_ || reply.live || framing_ == Framing::until_close || !parser_.keep_alive())
    persistence_ = Persistence::close;
  append_head(wire_.output(), reply, parser_.version(), persistence_);
  if (framing_ == Framing::no_body || parser_.request().method == "HEAD") return true;
  if (framing_ != Framing::length || reply.body.size() > kBatchBytes) return false;
  wire_.output() += reply.body;
  return true;
}

Task<void> Connection::send_body(Reply& reply) {
  co_await send_piece(reply.body);
  if (reply.live) {
    co_await send_live(*reply.live);
  } else if (reply.stream) {
    co_await send_stream(*reply.stream);
  }
  if (framing_ == Framing::chunked) wire_.output() += kLastChunk;
}

void Connection::finish_request(int status) {
  // A stream of events lasts as long as its client likes, which says nothing of the server's speed.
  const Clock::duration taken = started_ ? Clock::now() - *started_ : Clock::duration();
  services_.options.metrics->count_reply(status, is_live_ ? Clock::duration() : taken);
  if (!parser_.request().id.empty()) log_access(parser_.request(), status, taken);
  share_.set(0);
  started_.reset();
  head_deadline_.reset();
  parser_.reset();
  wire_.input().shrink();
}

}  // namespace keyrail::http
