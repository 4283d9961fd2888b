#include <spdlog/spdlog.h>

#include <atomic>
#include <mutex>
#include <stdexcept>
#include <utility>

#include "store/sql/databases.hpp"
#include "store/sql/postgres_session.hpp"

namespace keyrail::sql {
namespace {

void warn_unless_durable(Session& session, const std::string& name) {
  if (session.number("SELECT count(*) WHERE current_setting('fsync') = 'off'") == 0) return;
  spdlog::warn("{} runs with fsync = off, so a loss of power can lose or damage the data. Turn it on.", name);
}

/// While the database is down, connecting fails at once, so that no request waits for a timeout. Only
/// wait_for_commit() keeps trying.
class PostgresDatabase final : public Database {
 public:
  PostgresDatabase(std::string url, Purpose purpose)
      : url_(std::move(url)), name_(describe_postgres_url(url_)) {
    try {
      const std::unique_ptr<PostgresSession> session = open_session();
      const std::int64_t format = stored_format(*session);
      if (format == 0 && purpose == Purpose::copy) throw std::runtime_error("It holds no Keyrail data.");
      if (needs_upgrade(*session, format, purpose)) upgrade_and_commit(*session, name_);
      if (purpose == Purpose::serve) warn_unless_durable(*session, name_);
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

  bool wait_for_commit(std::chrono::milliseconds longest) override {
    try {
      if (listener_ && condition_ == Condition::sound) return listener_->wait_for_commit(longest);
    } catch (const Unreachable&) {
      listener_.reset();  // Connecting again tells whether the database is down.
    }
    listener_.reset();
    std::unique_ptr<PostgresSession> fresh = open_session();
    fresh->listen();
    listener_ = std::move(fresh);
    condition_ = Condition::sound;
    return true;  // A commit may have come while there was no listener.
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
