#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "document/source/document.hpp"
#include "format/base/parameters.hpp"

namespace keyrail {

namespace table {
struct Table;
}

/// A file to import. Several formats look at it in turn, so each view of it is made once, when first needed.
class Upload {
 public:
  /// The parameters must outlive it. Throws a Problem for broken UTF-16.
  Upload(std::string bytes, const Parameters& parameters, const Limits& limits);

  /// The file as it came, if it is binary. Empty for a text.
  [[nodiscard]] std::string_view binary() const { return is_text_ ? std::string_view() : content_; }
  /// The file without a byte-order mark or blanks at its end, and in UTF-8 if it was UTF-16. Empty if it is
  /// binary.
  [[nodiscard]] std::string_view text() const { return is_text_ ? content_ : std::string_view(); }
  /// Whichever of the two it is.
  [[nodiscard]] std::string_view content() const { return content_; }
  /// Moves the content out, and frees what json_members() holds.
  std::string take_content();
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const Limits& limits() const { return limits_; }

  /// Whether the text starts as a JSON object does, or as an array of objects.
  [[nodiscard]] bool is_json() const;
  [[nodiscard]] bool is_json_array() const;
  /// The members of a JSON object, each still as text. Throws a Problem if the file is not one.
  const Header& json_members();
  /// Whether the file is a JSON object with that member, or an array whose first element has it. Throws a
  /// Problem for an object with broken syntax.
  bool has_json_member(std::string_view name);

  /// The text as columns of numbers. Throws a Problem if it is no table.
  const table::Table& table();

 private:
  std::string content_;
  bool is_text_ = false;
  const Parameters& parameters_;
  Limits limits_;
  std::optional<Header> members_;
  std::shared_ptr<const table::Table> table_;
};

}  // namespace keyrail
