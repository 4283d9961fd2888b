#pragma once

#include <string_view>
#include <vector>

#include "camera/shot/shot_reduce.hpp"
#include "document/compile/model.hpp"

namespace keyrail {

struct ReducedDocument {
  /// What became of a track's value, or of one of a camera's channels.
  struct Channel {
    std::string_view name;
    std::size_t keys = 0;
    double max_error = 0;
  };

  Document document;
  std::vector<Channel> channels;  ///< Empty if the document is the original.
  std::vector<Warning> warnings;

  [[nodiscard]] double max_error() const;
};

/// A track or a camera with few keys, which keeps the original's name, meta and constants. If the original
/// has no more keys than that would, it is the original. Throws TooMuch.
ReducedDocument reduce_document(const Document& document, const Model& model, const ShotOptions& options);

/// The same, but always with the new keys that `options.fit` gives, however many they are.
ReducedDocument refit_document(const Document& document, const Model& model, const ShotOptions& options);

}  // namespace keyrail
