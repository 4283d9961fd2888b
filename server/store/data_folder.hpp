#pragma once

#include <filesystem>
#include <string>

namespace keyrail {

/// The folder that a server keeps its data in, locked against other servers for as long as this lives.
class DataFolder {
 public:
  /// Makes it if needed, and closes it to other users unless it also holds files that are not Keyrail's.
  /// Throws std::runtime_error with the cause and the cure.
  explicit DataFolder(const std::filesystem::path& path);
  ~DataFolder();
  DataFolder(const DataFolder&) = delete;
  DataFolder& operator=(const DataFolder&) = delete;

  /// The folder `keyrail` in the user's XDG data folder.
  static std::filesystem::path default_path();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path token_file() const { return path_ / "token"; }
  /// The token in that file, which is made on first use and is readable only by its owner.
  [[nodiscard]] std::string token() const;

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
};

}  // namespace keyrail
