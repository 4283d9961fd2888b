#include "store/file_system.hpp"

#include <fcntl.h>
#include <spdlog/spdlog.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <system_error>

namespace keyrail {
namespace {

namespace fs = std::filesystem;

struct FileSystem {
  std::uint32_t type;  ///< As statfs(2) gives it.
  std::string_view name;
};

// 9p and FUSE also carry a host's folders into a virtual machine, as in WSL and Docker Desktop.
constexpr std::array<FileSystem, 12> kNetworkFileSystems{{
    {0x6969, "NFS"},
    {0x517B, "SMB"},
    {0xFF534D42, "SMB"},
    {0xFE534D42, "SMB"},
    {0x01021997, "9p"},
    {0x65735546, "FUSE"},
    {0x00C36400, "CephFS"},
    {0x5346414F, "AFS"},
    {0x6B414653, "AFS"},
    {0x0BD00BD0, "Lustre"},
    {0x47504653, "GPFS"},
    {0x786F4256, "VirtualBox shared folder"},
}};

}  // namespace

bool create_private_file(const fs::path& file) {
  const int descriptor = ::open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
  return descriptor >= 0 && ::close(descriptor) == 0;
}

void make_private(const fs::path& path) {
  constexpr fs::perms kOfOthers = fs::perms::group_all | fs::perms::others_all;
  const auto is_open_to_others = [&] {
    std::error_code missing;
    const fs::perms now = fs::status(path, missing).permissions();
    return !missing && (now & kOfOthers) != fs::perms::none;
  };
  if (!is_open_to_others()) return;
  std::error_code error;
  fs::permissions(path, kOfOthers, fs::perm_options::remove, error);
  // Some file systems accept the change and ignore it.
  if (!is_open_to_others()) return;
  spdlog::warn("Other users may be able to read {}, whose permissions cannot be changed: {}", path.string(),
               error ? error.message() : "the file system ignores them");
}

std::optional<std::string_view> network_file_system(const fs::path& path) {
  struct statfs status{};
  if (::statfs(path.c_str(), &status) != 0) return std::nullopt;
  const auto* found =
      std::ranges::find(kNetworkFileSystems, static_cast<std::uint32_t>(status.f_type), &FileSystem::type);
  return found == kNetworkFileSystems.end() ? std::nullopt : std::optional(found->name);
}

}  // namespace keyrail
