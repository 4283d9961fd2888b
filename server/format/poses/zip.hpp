#pragma once

// Zip archives in memory, on libzip. No name in one is ever used as a path.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "document/json/problem.hpp"

struct zip;

namespace keyrail {

/// Appends some more of a file's bytes. False once there are none.
using ByteSource = std::function<bool(std::string& out)>;

class ZipReader {
 public:
  /// The bytes must outlive the reader. Empty unless they are a zip whose directory can be read.
  static std::optional<ZipReader> open(std::string_view bytes);

  /// With their folders, by index.
  [[nodiscard]] std::vector<std::string> names() const;

  /// Unpacks an entry piece by piece. Throws a Problem at once if it claims to be too large, and the source
  /// throws one if it is damaged.
  [[nodiscard]] ByteSource source(std::size_t index, const Limits& limits) const;

 private:
  std::shared_ptr<zip> archive_;
  std::size_t size_ = 0;
};

struct NamedFile {
  std::string name;
  std::string bytes;
};

enum class Packing : std::uint8_t { stored, deflated };

/// The same files always give the same bytes.
std::string zip_of(const std::vector<NamedFile>& files, Packing packing);

}  // namespace keyrail
