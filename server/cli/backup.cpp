// keyrail backup and keyrail restore. A backup is an SQLite file in the storage format, whatever it came
// from.

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <system_error>

#include "cli/storage_flags.hpp"
#include "store/file_system.hpp"
#include "store/random_hex.hpp"
#include "store/sql/copy.hpp"

namespace keyrail::cli {
namespace {

namespace fs = std::filesystem;

struct BackupSettings {
  std::string file;
  Storage storage;
  bool replace = false;
};

/// A temporary file beside the target. publish() renames it to the target; otherwise it is removed.
class Draft {
 public:
  explicit Draft(const fs::path& target)
      : target_(fs::absolute(target)), path_(target_.string() + ".partial-" + random_hex(4)) {
    if (create_private_file(path_)) return;
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), "Cannot write " + target_.string());
  }
  ~Draft() {
    std::error_code ignored;
    fs::remove(path_, ignored);
    fs::remove(path_.string() + "-journal", ignored);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  [[nodiscard]] const fs::path& path() const { return path_; }

  void publish() const {
    fs::rename(path_, target_);
    const int folder = ::open(target_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const int cause = ::fsync(folder) == 0 ? 0 : errno;
    ::close(folder);
    if (cause != 0)
      throw std::system_error(cause, std::generic_category(),
                              "Cannot sync the folder of " + target_.string());
  }

 private:
  fs::path target_;
  fs::path path_;
};

std::string counted(std::int64_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

void report(const char* verb, const Copied& copied, const std::string& from, const std::string& to) {
  std::cout << verb << ' ' << counted(copied.documents, "document")
            << (copied.deleted > 0 ? " and " + counted(copied.deleted, "deleted document") : "") << " with "
            << counted(copied.revisions, "revision") << " from " << from << " to " << to << '\n';
}

/// Refuses --data together with a database. Otherwise a KEYRAIL_DATABASE left in the environment would send a
/// restore that was meant for a folder to the live database.
void check_one_place(const Storage& storage) {
  const char* inherited = std::getenv("KEYRAIL_DATA");
  const bool names_folder = !storage.data.empty() && (inherited == nullptr || storage.data != inherited);
  if (names_folder && storage.is_postgres())
    throw std::runtime_error(
        "Both --data and --database (or KEYRAIL_DATABASE) are given. Remove one of them.");
}

sql::DatabasePtr open_source(const Storage& storage) {
  if (storage.is_postgres()) return sql::open_postgres(storage.database, sql::Purpose::copy);
  const fs::path file = storage.folder() / sql::kDataFile;
  if (!fs::exists(file)) {
    throw std::runtime_error("There is no " + file.string() + ". Give the server's --data or --database.");
  }
  return sql::open_sqlite(file, sql::Purpose::copy);
}

void check_destination(const BackupSettings& settings, const sql::Database& source) {
  const fs::path file = settings.file;
  if (!fs::exists(file)) return;
  if (!fs::is_regular_file(file))
    throw std::runtime_error(settings.file + " is not a file. Name the file to write.");
  if (!settings.storage.is_postgres() && fs::equivalent(file, source.name()))
    throw std::runtime_error(settings.file + " is the database itself. Name another file.");
  if (!settings.replace)
    throw std::runtime_error(settings.file + " exists. Name another file, or add --replace.");
}

int back_up(const BackupSettings& settings) {
  const sql::DatabasePtr source = open_source(settings.storage);
  check_destination(settings, *source);
  const Draft draft(settings.file);
  const Copied copied =
      copy_database(*source, *sql::open_sqlite(draft.path(), sql::Purpose::backup), IfNotEmpty::refuse);
  draft.publish();
  report("Backed up", copied, source->name(), settings.file);
  return 0;
}

int restore(const BackupSettings& settings) {
  if (!fs::is_regular_file(settings.file))
    throw std::runtime_error("There is no file " + settings.file + ". Name one that keyrail backup wrote.");
  const sql::DatabasePtr source = sql::open_sqlite(settings.file, sql::Purpose::copy);
  std::optional<DataFolder> folder;
  const sql::DatabasePtr target = settings.storage.open_to_write(folder, sql::Purpose::restore);
  const Copied copied =
      copy_database(*source, *target, settings.replace ? IfNotEmpty::replace : IfNotEmpty::refuse);
  report("Restored", copied, settings.file, target->name());
  return 0;
}

struct Wording {
  const char* name;
  const char* summary;
  const char* examples;
  const char* file_help;
  const char* replace_help;
};

Command command_of(const Wording& wording, int (*run)(const BackupSettings&)) {
  const auto settings = std::make_shared<BackupSettings>();
  return {wording.name,
          wording.summary,
          wording.examples,
          {{"FILE", "", wording.file_help, &settings->file},
           settings->storage.data_flag(),
           settings->storage.database_flag(),
           {"--replace", "", wording.replace_help, &settings->replace}},
          [settings, run] {
            check_one_place(settings->storage);
            std::signal(SIGXFSZ, SIG_IGN);
            return run(*settings);
          },
          Command::Environment::read};
}

}  // namespace

Command backup_command() {
  return command_of({"backup", "Write every document and its history to a file, even while a server runs",
                     "Examples:\n  keyrail backup shots.keyrail\n  keyrail backup shots.keyrail --database "
                     "postgresql://db/keyrail",
                     "The file to write", "Overwrite the file, once the new backup is whole"},
                    back_up);
}

Command restore_command() {
  return command_of({"restore", "Put a backup into a data folder or a PostgreSQL database",
                     "Examples:\n  keyrail restore shots.keyrail --data /srv/keyrail\n  keyrail "
                     "restore shots.keyrail --database postgresql://db/keyrail",
                     "A file that keyrail backup wrote", "Discard the documents that are there"},
                    restore);
}

}  // namespace keyrail::cli
