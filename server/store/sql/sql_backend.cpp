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
      : database_(database), mode_(mode), free_slots_(most) {}

  /// Runs `work` in a transaction, which is rolled back unless `work` commits it.
  template <class Work>
  auto transact(const Work& work) {
    Lease lease(*this);
    return work(lease.begin());
  }

 private:
  /// Holds a slot of the pool, and a session in it, for as long as it lives.
  class Lease {
   public:
    explicit Lease(SessionPool& pool) : pool_(pool) {
      std::unique_lock lock(pool_.mutex_);
      pool_.returned_.wait(lock, [this] { return pool_.free_slots_ > 0; });
      --pool_.free_slots_;
      take_idle();
    }
    ~Lease() {
      const bool is_reusable = session_ && session_->roll_back();
      const std::scoped_lock lock(pool_.mutex_);
      if (is_reusable) pool_.idle_.push_back(std::move(session_));
      ++pool_.free_slots_;
      pool_.returned_.notify_all();
    }
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;

    Session& begin() {
      try {
        if (session_) session_->begin(pool_.mode_);
      } catch (const Unreachable&) {
        session_.reset();  // The database may have restarted since this was last used. Try a new one.
      }
      if (!session_) {
        connect();
        session_->begin(pool_.mode_);
      }
      return *session_;
    }

   private:
    /// The caller holds the pool's lock.
    void take_idle() {
      if (pool_.idle_.empty()) return;
      session_ = std::move(pool_.idle_.back());
      pool_.idle_.pop_back();
    }

    /// If the disk is too full to open a new session, a read waits for an open one to be returned.
    void connect() {
      constexpr std::chrono::seconds kTimeout{3};
      try {
        session_ = pool_.database_.connect(pool_.mode_);
      } catch (const Problem& problem) {
        if (problem.code() != sql::storage_full().code() || pool_.mode_ == Mode::write) throw;
        std::unique_lock lock(pool_.mutex_);
        if (!pool_.returned_.wait_for(lock, kTimeout, [this] { return !pool_.idle_.empty(); })) throw;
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
  int free_slots_;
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
  State state(const Selection& selection) override {
    return readers_.transact([&](Session& db) { return tables::state(db, selection); });
  }
  std::vector<Listed> list(const ListQuery& query) override {
    return readers_.transact([&](Session& db) { return tables::list(db, query); });
  }
  std::vector<Version> revisions(const Address& address) override {
    return readers_.transact([&](Session& db) { return tables::revisions(db, address); });
  }
  std::vector<Deleted> list_deleted(const ListQuery& query) override {
    return readers_.transact([&](Session& db) { return tables::list_deleted(db, query); });
  }
  std::vector<Deleted> deletions(const Address& address, std::int64_t latest, std::size_t limit) override {
    return readers_.transact([&](Session& db) { return tables::deletions(db, address, latest, limit); });
  }
  std::optional<Record> load_deleted(const Address& address, std::int64_t deletion) override {
    return readers_.transact([&](Session& db) { return tables::load_deleted(db, address, deletion); });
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

  bool erase_expired() override {
    // Most calls find nothing, and then take no write lock.
    if (!readers_.transact(tables::first_expired)) return false;
    writer_.transact([](Session& db) {
      tables::erase_expired(db);
      db.commit();
    });
    return true;
  }

  [[nodiscard]] bool is_shared() const override { return database_->is_shared(); }
  [[nodiscard]] Condition condition() const override { return database_->condition(); }
  bool wait_for_commit(std::chrono::milliseconds longest) override {
    return database_->wait_for_commit(longest);
  }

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
