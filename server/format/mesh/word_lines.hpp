#pragma once

// What the readers of OBJ and patch files share.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "format/common/reading.hpp"

namespace keyrail {

/// Steps through a text's lines, as words. It skips empty lines and '#' comments, and joins a line that ends
/// with a backslash to the next.
class WordLines {
 public:
  /// `separators` stand between words, as spaces and tabs always do.
  explicit WordLines(std::string_view text, std::string_view separators = "");

  /// False at the end of the text.
  bool next();
  [[nodiscard]] const std::vector<std::string_view>& words() const { return words_; }
  /// Counted from 1.
  [[nodiscard]] std::size_t number() const { return number_; }

  /// Three words, from `first` on, as a point.
  [[nodiscard]] Vec3 point(std::size_t first) const;
  /// Throws a Problem about this line.
  [[noreturn]] void refuse(const std::string& detail) const { refuse(number_, detail); }
  [[noreturn]] static void refuse(std::size_t line, const std::string& detail);

 private:
  std::string_view take_line();

  std::string_view rest_;
  std::string blanks_;
  std::vector<std::string_view> words_;
  std::size_t number_ = 0;
};

/// The members of a surface document, still to be checked.
struct SurfaceDraft {
  Header header;
  std::vector<Warning> warnings;
};

/// Checks the draft that `read` makes, and returns it as the import's one document. Throws a Problem.
Imported import_surface(const std::function<SurfaceDraft()>& read, const ImportOptions& options);

/// The start of a text, which is enough to tell a surface's format.
inline std::string_view head_of(const Upload& file) {
  constexpr std::size_t kHeadBytes = 1U << 18U;
  return file.text().substr(0, kHeadBytes);
}

}  // namespace keyrail
