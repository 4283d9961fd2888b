#include "format/anim/reading.hpp"

#include <algorithm>
#include <utility>

#include "model/read.hpp"

namespace keyrail::anim {

Reading::Reading(std::string_view kind, const ImportOptions& options)
    : limits(options.limits), fit(options.fitting()), kind_(kind), left_(options.limits.reply_numbers) {}

void Reading::spend(std::size_t numbers) {
  if (numbers > left_) {
    throw Problem(422, "too_much",
                  "The " + kind_ + " holds or stands for more than " + std::to_string(limits.reply_numbers) +
                      " numbers. Export fewer objects or a shorter range, or raise --max-reply-numbers.");
  }
  left_ -= numbers;
}

void Reading::expect_keys(double keys) {
  constexpr double kFarTooMany = 1e15;
  const auto count = static_cast<std::size_t>(std::min(kFarTooMany, keys));
  check_keys(count);
  spend(count);
}

Checked Reading::check(Document document, const std::string& what) {
  spend(kNumbersPerDocument);
  try {
    return check_document(std::move(document), {}, limits);
  } catch (const Problem& problem) {
    // A pointer into the document would mean nothing to someone who sent a file.
    throw Problem(problem.status(), problem.code(),
                  "In " + what + " of the " + kind_ + ": " + problem.what());
  }
}

Reading::Note& Reading::note_for(std::string_view code, std::string_view sentence) {
  const auto known = std::ranges::find(notes_, sentence, &Note::sentence);
  return known != notes_.end() ? *known : notes_.emplace_back(Note{code, sentence, {}});
}

void Reading::warn(std::string_view code, std::string_view sentence, const std::string& name) {
  constexpr std::size_t kMostNames = 8;
  Note& note = note_for(code, sentence);
  if (std::ranges::find(note.names, name) != note.names.end()) return;
  note.has_more = note.names.size() == kMostNames;
  if (!note.has_more) note.names.push_back(name);
}

std::vector<Warning> Reading::warnings() const {
  std::vector<Warning> all;
  for (const Note& note : notes_) {
    std::string detail(note.sentence);
    for (const std::string& name : note.names)
      detail += (&name == note.names.data() ? " (" : ", ") + in_quotes(name);
    if (!note.names.empty()) detail += note.has_more ? " and more)" : ")";
    all.push_back({note.code, detail + '.'});
  }
  return all;
}

}  // namespace keyrail::anim
