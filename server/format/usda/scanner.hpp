#pragma once

// The tokens of USD text.

#include <cstddef>
#include <string>
#include <string_view>

namespace keyrail::usda {

/// Reads part of a file from left to right. Blanks and comments are skipped. Whatever is not as the caller
/// expects throws a Problem that gives the line.
class Scanner {
 public:
  /// `part` lies within `file`. Brackets may nest `nesting` deep.
  Scanner(std::string_view file, std::string_view part, std::size_t nesting)
      : file_(file), rest_(part), nesting_(nesting) {}

  /// The next character, which is not consumed, or zero at the end.
  char peek();
  /// Consumes the character if it comes next.
  bool take(char wanted);
  void expect(char wanted);
  /// Consumes the word if it comes next.
  bool take(std::string_view wanted);

  /// A keyword or a number.
  std::string_view word();
  /// Like a word, but it may have namespaces: "xformOp:translate.timeSamples".
  std::string_view name();
  /// A finite number. `true` and `false` are 1 and 0.
  double number();
  /// A number small enough that no sum or product of times overflows.
  double time_code();
  /// What stands between the quotes. Escapes are left as they are.
  std::string_view string();
  /// The text of any one token, or of a pair of brackets with all that is in them.
  std::string_view value();

  /// `wanted` follows "expected".
  [[noreturn]] void refuse_token(std::string_view wanted);
  /// `fault` is a sentence about the place that has been reached.
  [[noreturn]] void refuse(const std::string& fault) const;
  [[noreturn]] void refuse_depth() const;

 private:
  [[nodiscard]] std::string place() const;
  std::string_view advance(std::size_t length);
  std::string_view run(bool has_namespaces);
  std::string_view quoted(std::size_t opening, std::string_view closing, bool has_escapes);
  void skip_token();

  std::string_view file_;
  std::string_view rest_;
  std::size_t nesting_;
};

}  // namespace keyrail::usda
