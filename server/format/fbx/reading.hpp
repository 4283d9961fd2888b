#pragma once

// What all parts of one import share.

#include <string>
#include <string_view>
#include <vector>

#include "format/common/reading.hpp"
#include "format/fbx/scene.hpp"

namespace keyrail::fbx {

class Reading {
 public:
  Reading(const Scene& file, const ImportOptions& options);

  const Scene& scene;
  const Limits limits;
  const ShotOptions fit;

  /// Many takes can share one curve, and many cameras one parent, so a small file can stand for any amount
  /// of work. This counts it, in numbers, and throws a Problem past the limit on a reply.
  void spend(std::size_t numbers);
  void check_keys(std::size_t keys) const { check_key_count(keys, limits); }

  /// `sentence` is a literal with no full stop. It is given once, with the first few names after it.
  void warn(std::string_view code, std::string_view sentence, const std::string& name);
  void warn(std::string_view code, std::string_view sentence, const Object& subject) {
    warn(code, sentence, subject.name);
  }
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

  std::size_t left_;
  std::vector<Note> notes_;
};

}  // namespace keyrail::fbx
