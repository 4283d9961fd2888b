#include "cli/files.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "cli/progress.hpp"

namespace keyrail::cli {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

[[noreturn]] void fail(const char* action, const std::string& path) {
  throw std::runtime_error(std::string("Cannot ") + action + ' ' + path + ": " +
                           std::generic_category().message(errno) + ".");
}

}  // namespace

std::string read_file(const std::string& path) {
  const File file = path == "-" ? File(stdin, [](std::FILE*) { return 0; })
                                : File(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) fail("read", path);
  std::string bytes;
  std::array<char, 65'536> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get()))
    bytes.append(block.data(), count);
  if (std::ferror(file.get()) != 0) fail("read", path);
  return bytes;
}

void write_pieces(const std::string& path, const Pieces& content) {
  // A progress line would be written over the output itself, if that goes to the terminal too.
  ProgressLine line;
  const Pieces pieces = path == "-" && isatty(STDOUT_FILENO) != 0 ? content : line.counting(content);
  // The first piece is made before the file is opened, so that a refusal leaves what was there.
  std::string piece;
  bool more = pieces(piece);
  const File file =
      path == "-" ? File(stdout, std::fflush) : File(std::fopen(path.c_str(), "wb"), std::fclose);
  while (file && std::fwrite(piece.data(), 1, piece.size(), file.get()) == piece.size()) {
    if (!more) {
      if (std::fflush(file.get()) != 0) break;
      return;
    }
    piece.clear();
    more = pieces(piece);
  }
  fail("write", path == "-" ? "the output" : path);
}

void print_warnings(std::span<const Warning> warnings) {
  for (const Warning& warning : warnings) {
    std::cerr << "keyrail: warning" << (warning.pointer ? " at " + *warning.pointer : "") << ": "
              << warning.detail << '\n';
  }
}

}  // namespace keyrail::cli
