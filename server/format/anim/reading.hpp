#pragma once

// What all parts of the import of one scene or clip share: a budget for work, and the warnings.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "format/common/reading.hpp"

namespace keyrail::anim {

class Reading {
 public:
  /// `kind` is a literal that names the file in messages, after "the": "FBX".
  Reading(std::string_view kind, const ImportOptions& options);

  const Limits limits;
  const ShotOptions fit;
  /// If it is set, keys on consecutive frames at this rate are a bake, whose shape between frames is not
  /// kept.
  std::optional<FrameRate> bake_rate;

  /// Many cameras can share one parent, and a loop repeats its keys, so a small file can stand for any amount
  /// of work. This counts it, in numbers, and throws a Problem past the limit on a reply.
  void spend(std::size_t numbers);
  void check_keys(std::size_t keys) const { check_key_count(keys, limits); }
  /// Checks and pays for keys that are about to be made. The count may be too large for an integer.
  void expect_keys(double keys);

  /// Checks a finished document. `what` says where in the file it came from: "the node 'Lamp'".
  Checked check(Document document, const std::string& what);

  /// `sentence` is a literal with no full stop. It is given once, with the first few names after it.
  void warn(std::string_view code, std::string_view sentence, const std::string& name);
  void warn(std::string_view code, std::string_view sentence) { note_for(code, sentence); }
  [[nodiscard]] std::vector<Warning> warnings() const;

 private:
  struct Note {
    std::string_view code;
    std::string_view sentence;
    std::vector<std::string> names;
    bool has_more = false;
  };

  Note& note_for(std::string_view code, std::string_view sentence);

  std::string kind_;
  std::size_t left_;
  std::vector<Note> notes_;
};

}  // namespace keyrail::anim
