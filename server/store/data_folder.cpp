#include "store/data_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include "store/file_system.hpp"
#include "store/random_hex.hpp"

namespace keyrail {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

/// --data may name a folder that is also used for other things, such as /tmp or a project's own. Its
/// permissions are then not Keyrail's to change.
bool is_ours_alone(const std::filesystem::path& folder) {
  struct stat status{};
  if (::stat(folder.c_str(), &status) != 0 || status.st_uid != ::geteuid() || (status.st_mode & S_ISVTX) != 0)
    return false;
  std::error_code error;
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (!name.starts_with("keyrail.db") && !name.ends_with(".keyrail") && name != "token" &&
        name != "lost+found")
      return false;
  }
  return !error;
}

}  // namespace

DataFolder::DataFolder(const std::filesystem::path& path) : path_(std::filesystem::absolute(path)) {
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  if (!error && ::access(path_.c_str(), R_OK | W_OK | X_OK) == 0)
    descriptor_ = ::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor_ < 0) {
    const std::string cause = error ? error.message() : last_error();
    throw std::runtime_error("Cannot use " + path_.string() + " as the data folder: " + cause +
                             ". Choose another with --data.");
  }
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
    const bool is_held = errno == EWOULDBLOCK;
    const std::string cause = last_error();
    ::close(descriptor_);
    if (is_held) {
      throw std::runtime_error("Another Keyrail server is using " + path_.string() +
                               ". Stop it, or choose another folder with --data. Servers can share data only "
                               "through PostgreSQL, with --database.");
    }
    throw std::runtime_error("Cannot lock " + path_.string() + " against other servers: " + cause +
                             ". Choose a folder on a local disk with --data.");
  }
  if (is_ours_alone(path_)) make_private(path_);
}

DataFolder::~DataFolder() { ::close(descriptor_); }

std::filesystem::path DataFolder::default_path() {
  const char* data_home = std::getenv("XDG_DATA_HOME");
  if (data_home != nullptr && *data_home == '/') return std::filesystem::path(data_home) / "keyrail";
  const char* home = std::getenv("HOME");
  if (home == nullptr || *home == 0)
    throw std::runtime_error("There is no HOME to keep data in. Give a folder with --data.");
  return std::filesystem::path(home) / ".local/share/keyrail";
}

std::string DataFolder::token() const {
  constexpr std::size_t kTokenBytes = 24;
  std::string token;
  if (std::ifstream(token_file()) >> token) return token;

  token = random_hex(kTokenBytes);
  const std::string line = token + '\n';
  make_private(token_file());  // It may exist, empty.
  const int file = ::open(token_file().c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR);
  const bool kept = file >= 0 && ::write(file, line.data(), line.size()) == std::ssize(line) &&
                    ::fsync(file) == 0 && ::fsync(descriptor_) == 0;
  const std::string cause = last_error();
  ::close(file);
  if (!kept)
    throw std::runtime_error("Cannot write " + token_file().string() + ": " + cause +
                             ". Give a token with --token.");
  return token;
}

}  // namespace keyrail
