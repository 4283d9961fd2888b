// Who can read the data, and file systems that cannot do what SQLite needs.

#include <spdlog/sinks/ostream_sink.h>
#include <spdlog/spdlog.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sstream>

#include "store/data_folder.hpp"
#include "store/fixture.hpp"

namespace {

bool is_on_nfs = false;
bool has_no_locks = false;

}  // namespace

// These two replace the C library's, so that a test can pretend to be on another file system.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" int statfs(const char* path, struct statfs* status) noexcept {
  const auto result = static_cast<int>(::syscall(SYS_statfs, path, status));
  if (is_on_nfs) status->f_type = 0x6969;
  return result;
}

extern "C" int flock(int descriptor, int operation) noexcept {
  if (!has_no_locks) return static_cast<int>(::syscall(SYS_flock, descriptor, operation));
  errno = ENOLCK;
  return -1;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace keyrail {
namespace {

namespace fs = std::filesystem;

class Folder : public StoreTest {
 protected:
  void SetUp() override { former_mask_ = ::umask(0); }
  void TearDown() override {
    ::umask(former_mask_);
    is_on_nfs = has_no_locks = false;
  }

  static int mode_of(const fs::path& path) { return static_cast<int>(fs::status(path).permissions()); }
  void expect_private_files() {
    for (const char* name : {"keyrail.db", "keyrail.db-wal", "keyrail.db-shm"})
      EXPECT_EQ(mode_of(folder() / name), 0600) << name;
  }
  std::string log_of_opening() {
    std::ostringstream log;
    const std::shared_ptr<spdlog::logger> former = spdlog::default_logger();
    spdlog::set_default_logger(
        std::make_shared<spdlog::logger>("test", std::make_shared<spdlog::sinks::ostream_sink_mt>(log)));
    (void)database();
    spdlog::set_default_logger(former);
    return log.str();
  }

 private:
  mode_t former_mask_ = 0;
};

TEST_F(Folder, NewDataIsPrivate) {
  EXPECT_EQ(mode_of(DataFolder(folder() / "new/data").path()), 0700);
  reopen();
  put(store(), flat_track("a", 1));
  expect_private_files();
}

TEST_F(Folder, DataOfTheFirstReleaseBecomesPrivate) {
  write_frozen_format(1, folder());
  // It stays open, so its -wal and -shm files are there, as after a crash.
  const sql::DatabasePtr earlier = database(sql::Purpose::restore);
  earlier->connect(sql::Mode::write)->run("UPDATE revisions SET modified = 1");
  for (const fs::directory_entry& file : fs::directory_iterator(folder()))
    fs::permissions(file, fs::perms(0644));
  fs::permissions(folder(), fs::perms(0755));
  const DataFolder held(folder());
  reopen();
  EXPECT_EQ(mode_of(folder()), 0700);
  expect_private_files();
}

TEST_F(Folder, WithOtherUsesKeepsItsPermissions) {
  std::ofstream(folder() / "notes.txt") << "Not Keyrail's.";
  fs::permissions(folder(), fs::perms(0755));
  const DataFolder held(folder());
  EXPECT_EQ(mode_of(folder()), 0755);
}

TEST_F(Folder, OnANetworkShareIsWarnedOf) {
  EXPECT_THAT(log_of_opening(), ::testing::Not(HasSubstr("NFS")));
  is_on_nfs = true;
  EXPECT_THAT(log_of_opening(), HasSubstr("network share (NFS)"));
}

TEST_F(Folder, ThatCannotBeLockedIsRefused) {
  has_no_locks = true;
  EXPECT_THAT(error_of([&] { const DataFolder held(folder()); }), HasSubstr("Cannot lock"));
}

TEST_F(Folder, ThatCannotHaveAWriteAheadLogIsRefused) {
  // This way of reaching files has no shared memory, so SQLite stays in its old mode and reports no error.
  sqlite3_vfs* former = sqlite3_vfs_find(nullptr);
  sqlite3_vfs_register(sqlite3_vfs_find("unix-dotfile"), 1);
  EXPECT_THAT(error_of([&] { (void)database(); }), HasSubstr("did not apply PRAGMA journal_mode = wal"));
  sqlite3_vfs_register(former, 1);
}

}  // namespace
}  // namespace keyrail
