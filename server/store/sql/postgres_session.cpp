#include "store/sql/postgres_session.hpp"

#include <endian.h>
#include <libpq-fe.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstring>
#include <utility>
#include <vector>

namespace keyrail::sql {
namespace {

// The object ids of PostgreSQL's built-in types, which never change.
constexpr Oid kBytea = 17;
constexpr Oid kBigint = 20;
constexpr Oid kText = 25;
constexpr Oid kDouble = 701;

constexpr int kBinary = 1;
constexpr std::size_t kMostValues = 8;
/// Statements that return nothing are sent without waiting, so that a large write costs few round trips.
constexpr std::size_t kLongestPipeline = 512;

constexpr const char* kSettings = R"(
SET search_path = keyrail; SET jit = off; SET lock_timeout = '20s';
SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off')";
// If a Keyrail server freezes while it holds the lock, PostgreSQL ends its session after the timeout.
constexpr const char* kTakeWriteLock =
    "SET LOCAL idle_in_transaction_session_timeout = '10s'; SELECT pg_advisory_xact_lock(1265787241)";

/// The first line of a message, without its full stop.
std::string first_line(std::string_view message) {
  std::string line(message.substr(0, message.find('\n')));
  while (line.ends_with('.') || line.ends_with(' ')) line.pop_back();
  return line;
}

/// Values in PostgreSQL's binary form, which keeps every bit of a double.
struct Parameters {
  std::array<Oid, kMostValues> types{};
  std::array<const char*, kMostValues> data{};
  std::array<int, kMostValues> lengths{};
  std::array<std::array<char, sizeof(std::uint64_t)>, kMostValues> words{};
  std::size_t count = 0;

  void operator()(std::monostate /*null*/) { ++count; }
  void operator()(std::int64_t value) { add_word(kBigint, static_cast<std::uint64_t>(value)); }
  void operator()(double value) { add_word(kDouble, std::bit_cast<std::uint64_t>(value)); }
  void operator()(std::string_view text) { add(kText, text); }
  void operator()(Blob blob) { add(kBytea, blob.bytes); }

  void add_word(Oid type, std::uint64_t word) {
    words.at(count) = std::bit_cast<std::array<char, sizeof word>>(htobe64(word));
    add(type, {words[count].data(), sizeof word});
  }
  void add(Oid type, std::string_view bytes) {
    types.at(count) = type;
    data[count] = bytes.empty() ? "" : bytes.data();
    lengths[count++] = static_cast<int>(bytes.size());
  }
};

Value column_of(const PGresult* result, int column) {
  if (PQgetisnull(result, 0, column) != 0) return {};
  const std::string_view bytes(PQgetvalue(result, 0, column),
                               static_cast<std::size_t>(PQgetlength(result, 0, column)));
  const Oid type = PQftype(result, column);
  if (type == kText) return bytes;
  if (type != kBigint && type != kDouble) return Blob{bytes};
  std::uint64_t word = 0;
  std::memcpy(&word, bytes.data(), std::min(bytes.size(), sizeof word));
  word = be64toh(word);
  return type == kBigint ? Value(static_cast<std::int64_t>(word)) : Value(std::bit_cast<double>(word));
}

PGconn* connect_to(const std::string& url) {
  // These are defaults. The URL comes last, so its own options override them.
  const std::array<const char*, 9> names{
      "connect_timeout",      "keepalives_idle",  "keepalives_interval",
      "keepalives_count",     "tcp_user_timeout", "fallback_application_name",
      "target_session_attrs", "dbname",           nullptr};
  const std::array<const char*, 9> values{"3",       "5",          "2",         "3",    "15000",
                                          "keyrail", "read-write", url.c_str(), nullptr};
  return PQconnectdbParams(names.data(), values.data(), 1);
}

}  // namespace

PostgresSession::PostgresSession(const std::string& url, OnOutage on_outage)
    : connection_(connect_to(url), PQfinish), on_outage_(std::move(on_outage)) {
  if (PQstatus(connection_.get()) != CONNECTION_OK) {
    // PostgreSQL may have to write a cache file for a new connection, which fails on a full disk. libpq
    // gives no error code for a refused connection, so this goes by the message.
    const std::string cause = first_line(PQerrorMessage(connection_.get()));
    for (const char* sign : {"could not write init file", "No space left on device"}) {
      if (cause.find(sign) != std::string::npos) throw storage_full();
    }
    give_up(cause);
  }
  PQsetNoticeProcessor(connection_.get(), [](void* /*context*/, const char* /*notice*/) {}, nullptr);
  require(PQsetnonblocking(connection_.get(), 1) == 0 ? 1 : 0);
  script(kSettings, kShortTimeout);
}

void PostgresSession::begin(Mode mode) {
  if (mode == Mode::read) {
    script("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", kShortTimeout);
    return;
  }
  // Each statement must see what the last holder of the lock committed.
  script("BEGIN ISOLATION LEVEL READ COMMITTED", kShortTimeout);
  script(kTakeWriteLock);
}

void PostgresSession::commit() {
  run("NOTIFY keyrail");
  drain_pipeline();
  try {
    script("COMMIT");
  } catch (const Unreachable& lost) {
    throw Unreachable(lost.cause(),
                      "The database went away as the write was being committed, so all of it or none may be "
                      "stored. Read the document before you try again.");
  }
}

bool PostgresSession::roll_back() noexcept {
  // Closing a connection rolls back too.
  if (!is_reusable_ || queued_statements_ > 0) return false;
  try {
    if (PQtransactionStatus(connection_.get()) != PQTRANS_IDLE) script("ROLLBACK", kShortTimeout);
    return true;
  } catch (const std::exception&) {
    return false;
  }
}

void PostgresSession::execute(const char* statement, std::span<const Value> values, const RowVisitor& visit) {
  if (!visit) {
    if (queued_statements_++ == 0) require(PQenterPipelineMode(connection_.get()));
    send(statement, values);
    flush(kTimeout);  // Otherwise libpq would buffer the whole write in memory.
    if (queued_statements_ == kLongestPipeline) drain_pipeline();
    return;
  }
  drain_pipeline();
  is_reusable_ = false;
  send(statement, values);
  require(PQsetSingleRowMode(connection_.get()));
  flush(kTimeout);
  std::vector<Value> row;
  while (const Result result = next_result(kTimeout)) {
    if (PQresultStatus(result.get()) != PGRES_SINGLE_TUPLE) continue;
    row.clear();
    for (int column = 0; column < PQnfields(result.get()); ++column)
      row.push_back(column_of(result.get(), column));
    visit(row);
  }
  is_reusable_ = true;
}

void PostgresSession::script(const std::string& statements, std::chrono::milliseconds timeout) {
  drain_pipeline();
  is_reusable_ = false;
  require(PQsendQuery(connection_.get(), statements.c_str()));
  flush(timeout);
  while (next_result(timeout)) {
  }
  is_reusable_ = true;
}

void PostgresSession::listen() { script("LISTEN keyrail", kShortTimeout); }

bool PostgresSession::wait_for_commit(std::chrono::milliseconds longest) {
  const auto take_notifications = [this] {
    bool has_any = false;
    while (PGnotify* notification = PQnotifies(connection_.get())) {
      PQfreemem(notification);
      has_any = true;
    }
    return has_any;
  };
  return read_until(take_notifications, POLLIN, longest);
}

void PostgresSession::send(const char* statement, std::span<const Value> values) {
  Parameters parameters;
  for (const Value& value : values) std::visit(parameters, value);
  std::array<int, kMostValues> formats{};
  formats.fill(kBinary);
  require(PQsendQueryParams(connection_.get(), statement, static_cast<int>(parameters.count),
                            parameters.types.data(), parameters.data.data(), parameters.lengths.data(),
                            formats.data(), kBinary));
}

void PostgresSession::drain_pipeline() {
  if (queued_statements_ == 0) return;
  is_reusable_ = false;
  require(PQpipelineSync(connection_.get()));
  flush(kTimeout);
  for (; queued_statements_ > 0; --queued_statements_) {
    while (next_result(kTimeout)) {
    }
  }
  next_result(kTimeout);  // The answer to the sync.
  require(PQexitPipelineMode(connection_.get()));
  is_reusable_ = true;
}

PostgresSession::Result PostgresSession::take_result(std::chrono::milliseconds timeout) {
  if (!read_until([this] { return PQisBusy(connection_.get()) == 0; }, POLLIN, timeout))
    give_up("it does not answer");
  return {PQgetResult(connection_.get()), PQclear};
}

PostgresSession::Result PostgresSession::next_result(std::chrono::milliseconds timeout) {
  Result result = take_result(timeout);
  if (result && PQresultStatus(result.get()) == PGRES_FATAL_ERROR) fail(*result);
  return result;
}

void PostgresSession::skip_results() {
  const bool is_pipeline = PQpipelineStatus(connection_.get()) != PQ_PIPELINE_OFF;
  for (bool is_last = false; !is_last;) {
    require(PQstatus(connection_.get()) == CONNECTION_OK ? 1 : 0);
    const Result result = take_result(kTimeout);
    is_last = is_pipeline ? PQresultStatus(result.get()) == PGRES_PIPELINE_SYNC : !result;
  }
  require(PQexitPipelineMode(connection_.get()));
  queued_statements_ = 0;
  is_reusable_ = true;
}

void PostgresSession::flush(std::chrono::milliseconds timeout) {
  const auto is_all_sent = [this] {
    const int status = PQflush(connection_.get());
    require(status >= 0 ? 1 : 0);
    return status == 0;
  };
  if (!read_until(is_all_sent, POLLIN | POLLOUT, timeout)) give_up("it takes nothing that is sent");
}

// An encrypted connection is read a whole record at a time. What does not fit into libpq's buffer waits in
// that of TLS or GSSAPI, where poll() cannot see it, and libpq does not say that it is there. So after each
// read from a ready socket, this reads once more before it sleeps. A record can still arrive between a poll
// and that read, so it never sleeps for long either.
bool PostgresSession::read_until(const std::function<bool()>& is_done, short events,
                                 std::chrono::milliseconds timeout) {
  using Clock = std::chrono::steady_clock;
  constexpr int kLongestSleepMilliseconds = 50;
  Clock::time_point deadline = Clock::now() + timeout;
  while (!is_done()) {
    pollfd watched{PQsocket(connection_.get()), events, 0};
    require(watched.fd >= 0 ? 1 : 0);
    was_socket_ready_ = ::poll(&watched, 1, was_socket_ready_ ? 0 : kLongestSleepMilliseconds) > 0;
    require(PQconsumeInput(connection_.get()));
    if (was_socket_ready_) {
      deadline = Clock::now() + timeout;
    } else if (Clock::now() >= deadline) {
      return is_done();
    }
  }
  return true;
}

void PostgresSession::fail(const pg_result& result) {
  const char* field = PQresultErrorField(&result, PG_DIAG_SQLSTATE);
  const std::string_view state = field != nullptr ? field : "08";  // libpq's own errors have none.
  const std::string cause = first_line(PQresultErrorMessage(&result));
  if (state == "53100") {
    // The connection is kept, since there may be no room for a new one.
    skip_results();
    throw storage_full();
  }
  if (state == "XX001" || state == "XX002") throw storage_damaged(cause);
  if (state == "55P03" || state.starts_with("40"))
    throw Problem(503, "busy", "Another server has held the database for too long. Try again.");
  // The classes of error: connection, transaction state, lack of resources, and operator intervention.
  for (const std::string_view kind : {"08", "25", "53", "57"}) {
    if (state.starts_with(kind)) throw Unreachable(cause);
  }
  throw Problem(500, "storage_failed", "The database failed: " + cause + ".");
}

void PostgresSession::require(int libpq_success) {
  if (libpq_success != 0) return;
  is_reusable_ = false;
  throw Unreachable(first_line(PQerrorMessage(connection_.get())));
}

void PostgresSession::give_up(const std::string& cause) {
  on_outage_(cause);
  throw Unreachable(cause);
}

}  // namespace keyrail::sql
