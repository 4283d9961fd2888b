#include <atomic>
#include <mutex>
#include <stdexcept>
#include <utility>

#include "store/sql/databases.hpp"
#include "store/sql/postgres_session.hpp"

namespace keyrail::sql {
namespace {

// Ids sort by their bytes, as in SQLite, whatever the database's locale.
constexpr const char* kTables = R"(
CREATE TABLE documents (
  key bigint PRIMARY KEY, collection text NOT NULL, id text COLLATE "C" NOT NULL, name bytea,
  UNIQUE (collection, id));
CREATE TABLE revisions (
  document bigint NOT NULL, revision bigint NOT NULL, tag text NOT NULL, modified bigint NOT NULL,
  summary text NOT NULL, PRIMARY KEY (document, revision));
CREATE TABLE parts (
  document bigint NOT NULL, born bigint NOT NULL, died bigint NOT NULL, start double precision,
  keys bigint NOT NULL, checksum bigint NOT NULL, bytes bytea NOT NULL);
ALTER TABLE parts ALTER bytes SET STORAGE EXTERNAL;
CREATE INDEX parts_by_life ON parts (document, died, start);
CREATE TABLE changes (
  sequence bigint PRIMARY KEY, collection text NOT NULL, id text NOT NULL, revision bigint NOT NULL,
  kind text NOT NULL, tag text NOT NULL);
CREATE TABLE format (version bigint NOT NULL);
)";

bool has_tables(PostgresSession& session) {
  return session.number(
             "SELECT count(*) FROM pg_tables WHERE schemaname = 'keyrail' AND tablename = 'format'") != 0;
}

/// Under the write lock, since several servers may start at once.
void make_tables(PostgresSession& session) {
  session.begin(Mode::write);
  if (!has_tables(session)) {
    // IF NOT EXISTS would ask for the right to make a schema even where one has been made for us.
    if (session.number("SELECT count(*) FROM pg_namespace WHERE nspname = 'keyrail'") == 0)
      session.script("CREATE SCHEMA keyrail");
    session.script(kTables);
    session.run("INSERT INTO format VALUES ($1)", {kFormat});
  }
  session.commit();
}

/// While the database is gone, connecting fails at once, so that no request waits for a timeout. Only
/// wait_for_news() keeps trying.
class PostgresDatabase final : public Database {
 public:
  PostgresDatabase(std::string url, Purpose purpose)
      : url_(std::move(url)), name_(describe_postgres_url(url_)) {
    try {
      const std::unique_ptr<PostgresSession> session = open_session();
      if (!has_tables(*session)) {
        if (purpose == Purpose::copy) throw std::runtime_error("It holds no Keyrail data.");
        make_tables(*session);
      }
      check_format(session->number("SELECT max(version) FROM format").value_or(0));
    } catch (const Unreachable& error) {
      throw std::runtime_error("Cannot reach " + name_ + ": " + error.cause() +
                               ". Check --database, and that PostgreSQL is running.");
    } catch (const std::exception& error) {
      throw std::runtime_error("Cannot use " + name_ + ", which was left untouched. " + error.what());
    }
  }

  [[nodiscard]] std::string name() const override { return name_; }

  std::unique_ptr<Session> connect(Mode /*mode*/) override {
    if (condition_ == Condition::sound) return open_session();
    const std::scoped_lock lock(mutex_);
    throw Unreachable(outage_);
  }

  [[nodiscard]] bool is_shared() const override { return true; }
  [[nodiscard]] Condition condition() const override { return condition_; }

  bool wait_for_news(std::chrono::milliseconds longest) override {
    try {
      if (listener_ && condition_ == Condition::sound) return listener_->wait_for_commit(longest);
    } catch (const Unreachable&) {
      listener_.reset();  // Connecting again tells whether the database is gone.
    }
    listener_.reset();
    std::unique_ptr<PostgresSession> fresh = open_session();
    fresh->listen();
    listener_ = std::move(fresh);
    condition_ = Condition::sound;
    return true;  // Nobody was listening.
  }

 private:
  std::unique_ptr<PostgresSession> open_session() {
    return std::make_unique<PostgresSession>(url_, [this](const std::string& cause) {
      const std::scoped_lock lock(mutex_);
      outage_ = cause;
      condition_ = Condition::unreachable;
    });
  }

  std::string url_;
  std::string name_;
  std::atomic<Condition> condition_ = Condition::sound;
  std::mutex mutex_;
  std::string outage_;
  std::unique_ptr<PostgresSession> listener_;
};

}  // namespace

DatabasePtr open_postgres(const std::string& url, Purpose purpose) {
  return std::make_unique<PostgresDatabase>(url, purpose);
}

}  // namespace keyrail::sql
