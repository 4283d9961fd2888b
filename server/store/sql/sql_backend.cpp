#include "store/sql/sql_backend.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <utility>

#include "store/sql/tables.hpp"

namespace keyrail {
namespace {

using sql::Mode;
using sql::Session;

/// Connections of one mode, made as they are needed and kept for reuse.
class SessionPool {
 public:
  SessionPool(sql::Database& database, Mode mode, int most)
      : database_(database), mode_(mode), vacancies_(most) {}

  /// Runs `work` in a transaction, which is rolled back unless `work` commits it.
  template <class Work>
  auto transact(const Work& work) {
    Lease lease(*this);
    return work(lease.begin());
  }

 private:
  /// A place in the pool, and the session that goes with it.
  class Lease {
   public:
    explicit Lease(SessionPool& pool) : pool_(pool) {
      std::unique_lock lock(pool_.mutex_);
      pool_.returned_.wait(lock, [this] { return pool_.vacancies_ > 0; });
      --pool_.vacancies_;
      take_idle();
    }
    ~Lease() {
      const bool is_fit = session_ && session_->roll_back();
      const std::scoped_lock lock(pool_.mutex_);
      if (is_fit) pool_.idle_.push_back(std::move(session_));
      ++pool_.vacancies_;
      pool_.returned_.notify_all();
    }
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;

    Session& begin() {
      try {
        if (session_) session_->begin(pool_.mode_);
      } catch (const Unreachable&) {
        session_.reset();  // It may only have been cut while idle, as by a restart of the database.
      }
      if (!session_) {
        connect();
        session_->begin(pool_.mode_);
      }
      return *session_;
    }

   private:
    /// Under the pool's lock.
    void take_idle() {
      if (pool_.idle_.empty()) return;
      session_ = std::move(pool_.idle_.back());
      pool_.idle_.pop_back();
    }

    /// While the disk is too full for a new session, reads take turns on those that there are.
    void connect() {
      constexpr std::chrono::seconds kPatience{3};
      try {
        session_ = pool_.database_.connect(pool_.mode_);
      } catch (const Problem& problem) {
        if (problem.code() != sql::storage_full().code() || pool_.mode_ == Mode::write) throw;
        std::unique_lock lock(pool_.mutex_);
        if (!pool_.returned_.wait_for(lock, kPatience, [this] { return !pool_.idle_.empty(); })) throw;
        take_idle();
      }
    }

    SessionPool& pool_;
    std::unique_ptr<Session> session_;
  };

  sql::Database& database_;
  Mode mode_;
  std::mutex mutex_;
  std::condition_variable returned_;
  int vacancies_;
  std::vector<std::unique_ptr<Session>> idle_;
};

class SqlBackend final : public Backend {
 public:
  explicit SqlBackend(sql::DatabasePtr database) : database_(std::move(database)) {}

  std::optional<Record> load(const Address& address, std::optional<std::int64_t> revision) override {
    return readers_.transact([&](Session& db) { return tables::load(db, address, revision); });
  }
  std::vector<Head> heads(const Selection& selection) override {
    return readers_.transact([&](Session& db) { return tables::heads(db, selection); });
  }
  std::vector<Listed> list(const ListQuery& query) override {
    return readers_.transact([&](Session& db) { return tables::list(db, query); });
  }
  std::vector<Version> revisions(const Address& address) override {
    return readers_.transact([&](Session& db) { return tables::revisions(db, address); });
  }
  std::vector<Change> changes_after(std::int64_t sequence, std::size_t limit) override {
    return readers_.transact([&](Session& db) { return tables::changes_after(db, sequence, limit); });
  }
  std::int64_t latest_sequence() override { return readers_.transact(tables::latest_sequence); }

  std::vector<Change> commit(std::span<const Write> writes) override {
    return writer_.transact([&](Session& db) {
      std::vector<Change> changes = tables::apply(db, writes);
      db.commit();
      return changes;
    });
  }

  [[nodiscard]] bool is_shared() const override { return database_->is_shared(); }
  [[nodiscard]] Condition condition() const override { return database_->condition(); }
  bool wait_for_news(std::chrono::milliseconds longest) override { return database_->wait_for_news(longest); }

 private:
  /// With the writer and the listener, a server takes at most ten of PostgreSQL's connections.
  static constexpr int kMostReaders = 8;

  sql::DatabasePtr database_;
  SessionPool writer_{*database_, Mode::write, 1};
  SessionPool readers_{*database_, Mode::read, kMostReaders};
};

}  // namespace

std::unique_ptr<Backend> backend_on(sql::DatabasePtr database) {
  return std::make_unique<SqlBackend>(std::move(database));
}

}  // namespace keyrail
