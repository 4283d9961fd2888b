#pragma once

// A track or a camera as a file that another tool opens.

#include <optional>
#include <string>
#include <vector>

#include "curve/fit/plain_keys.hpp"
#include "document/compile/model.hpp"
#include "format/file_format.hpp"

namespace keyrail {

/// What a track moves in a glTF.
enum class NodeProperty : std::uint8_t { translation, scale, weights, rotation };
inline constexpr auto kNodeProperties = choices<NodeProperty>({{"translation", NodeProperty::translation},
                                                               {"scale", NodeProperty::scale},
                                                               {"weights", NodeProperty::weights},
                                                               {"rotation", NodeProperty::rotation}});

/// What is not set has the format's default.
struct ExportOptions {
  std::string name;  ///< Any text: for the node or the prim.
  Limits limits;
  std::optional<double> tolerance;
  KeyStyle style = KeyStyle::keep;
  std::optional<NodeProperty> property;
  std::optional<FrameRate> rate;
  std::optional<Space> space;
  std::optional<EulerOrder> euler_order;
};

struct ExportedFile {
  Pieces pieces;
  std::optional<double> max_error;  ///< Over all times, for a file of keys. One of frames is exact on them.
  std::vector<Warning> warnings;    ///< In ASCII, with none of the user's text.
};

// Each throws a Problem or TooMuch.
ExportedFile export_gltf(const Model& model, FileFormat container, const ExportOptions& options);
ExportedFile export_chan(const CameraPtr& camera, const ExportOptions& options);
ExportedFile export_nerfstudio(const CameraPtr& camera, const ExportOptions& options);
ExportedFile export_usda(const CameraPtr& camera, const ExportOptions& options);

}  // namespace keyrail
