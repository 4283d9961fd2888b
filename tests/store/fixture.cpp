#include "store/fixture.hpp"

#include <future>
#include <thread>

#include "document/change/key_edit.hpp"
#include "model/read.hpp"
#include "store/sql/sql_backend.hpp"
#include "store/sql/sqlite_session.hpp"

namespace keyrail {
namespace {

std::string key_json(double time, double value) {
  return R"([{"time":)" + std::to_string(time) + R"(,"value":)" + std::to_string(value) + "}]";
}

}  // namespace

std::string frozen_script(const std::string& kind, int format) {
  return test::read_file(KEYRAIL_FIXTURES "/../" + kind + "/format" + std::to_string(format) + ".sql");
}

void write_frozen_sqlite(int format, const std::filesystem::path& file) {
  std::atomic<Condition> condition = Condition::sound;
  sql::SqliteSession(file, sql::SqliteSession::Missing::make, condition)
      .script(frozen_script("sqlite", format));
}

std::string all_revisions(Store& store) {
  std::string text;
  for (const CollectionInfo& collection : kCollections) {
    for (const Listed& item : store.backend().list({collection.collection, "", "", 100})) {
      for (std::int64_t revision = 1; revision <= item.version.revision; ++revision)
        text += document_json(store.get({collection.collection, item.id}, revision)->document) + '\n';
    }
  }
  return text;
}

Store::Put flat_track(const std::string& id, int value, int keys) {
  std::string text = R"({"interpolation":"linear","keys":[)";
  for (int i = 0; i < keys; ++i)
    text += R"({"time":)" + std::to_string(i) + R"(,"value":)" + std::to_string(value) + "},";
  text.back() = ']';
  return {id, read_document(Collection::tracks, text + '}', {})};
}

SnapshotPtr put(Store& store, const Store::Put& document) { return store.put({&document, 1}).front(); }

SnapshotPtr set_key(Store& store, const std::string& id, double time, double value) {
  return store.edit(track(id), {}, [&](const Snapshot& current) {
    return add_keys(current.document, key_json(time, value), {});
  });
}

void increment(Store& store, const std::string& id) {
  store.edit(track(id), {}, [](const Snapshot& current) {
    return add_keys(current.document, key_json(0, current.model.track()->at(0)[0] + 1), {});
  });
}

std::string problem_of(const std::function<void()>& attempt) {
  try {
    attempt();
    return {};
  } catch (const Problem& problem) {
    return std::string(problem.code());
  }
}

std::string error_of(const std::function<void()>& attempt) {
  try {
    attempt();
    return {};
  } catch (const std::runtime_error& error) {
    return error.what();
  }
}

bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

void in_parallel(int threads, const std::function<void(int)>& work) {
  std::vector<std::future<void>> running;
  running.reserve(static_cast<std::size_t>(threads));
  for (int i = 0; i < threads; ++i) running.push_back(std::async(std::launch::async, work, i));
  for (std::future<void>& one : running) one.get();
}

void StoreTest::SetUp() {
  empty_test_database();
  reopen();
}

std::unique_ptr<Store> StoreTest::open_store(std::size_t cache_bytes) const {
  return std::make_unique<Store>(backend_on(database()), cache_bytes);
}

void StoreTest::reopen(std::size_t cache_bytes) {
  close();
  store_ = open_store(cache_bytes);
}

void StoreTest::run_sql(const char* statement) const {
  const sql::DatabasePtr direct = database();
  const std::unique_ptr<sql::Session> session = direct->connect(sql::Mode::write);
  session->begin(sql::Mode::write);
  session->run(statement);
  session->commit();
}

std::int64_t StoreTest::number(const char* statement) const {
  return database()->connect(sql::Mode::read)->number(statement).value_or(0);
}

}  // namespace keyrail
