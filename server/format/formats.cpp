#include "format/formats.hpp"

#include <algorithm>
#include <cctype>

#include "format/3dgs/3dgs.hpp"
#include "format/bpt/bpt.hpp"
#include "format/chan/chan.hpp"
#include "format/colmap/colmap.hpp"
#include "format/csv/csv.hpp"
#include "format/fbx/fbx.hpp"
#include "format/gltf/gltf.hpp"
#include "format/json/json.hpp"
#include "format/kitti/kitti.hpp"
#include "format/nerfstudio/nerfstudio.hpp"
#include "format/obj/obj.hpp"
#include "format/realestate10k/realestate10k.hpp"
#include "format/transforms/transforms.hpp"
#include "format/tum/tum.hpp"
#include "format/unity/unity.hpp"
#include "format/usda/usda.hpp"

namespace keyrail {

const std::vector<FileFormat>& file_formats() {
  // An import asks them in this order, so one that takes more kinds of file comes after those that take
  // fewer.
  static const std::vector<FileFormat> formats{
      gltf_format(),           //
      glb_format(),            //
      fbx_format(),            //
      usda_format(),           //
      unity_format(),          //
      nerfstudio_format(),     //
      transforms_format(),     //
      splat_cameras_format(),  //
      colmap_format(),         //
      json_format(),           // Takes any JSON.
      bpt_format(),            //
      obj_format(),            //
      realestate10k_format(),  //
      kitti_format(),          //
      tum_format(),            //
      chan_format(),           //
      csv_format(),            // Takes any table.
  };
  return formats;
}

const FileFormat* named_format(const Parameters& parameters, const FormatFilter& allowed) {
  const std::optional<std::string_view> given = parameters.text("format");
  if (!given) return nullptr;
  std::vector<std::string_view> known;
  for (const FileFormat& format : file_formats()) {
    if (allowed && !allowed(format)) continue;
    const FormatNames& names = format.names;
    if (same_name(names.name, *given) || (!names.alias.empty() && same_name(names.alias, *given)))
      return &format;
    known.push_back(names.name);
  }
  throw Problem::in_query("unknown_choice", "format",
                          in_quotes(*given) + " is not a choice for format. " + hint(*given, known));
}

const FileFormat* format_of_file_name(std::string_view name) {
  // With the dot, "transforms.json" matches as "shot.transforms.json" does.
  std::string lower = '.' + std::string(name.substr(name.rfind('/') + 1));
  std::ranges::transform(lower, lower.begin(), [](unsigned char c) { return std::tolower(c); });
  const FileFormat* best = nullptr;
  for (const FileFormat& format : file_formats()) {
    std::string_view suffix = format.names.suffix;
    // Version 0.1 took any name that ends so, such as "my_camera_path.json".
    if (suffix == ".camera_path.json") suffix.remove_prefix(1);
    if (lower.ends_with(suffix) &&
        (best == nullptr || format.names.suffix.size() > best->names.suffix.size()))
      best = &format;
  }
  return best;
}

std::string format_names(const FormatFilter& wanted) {
  std::string text;
  auto left = std::ranges::count_if(file_formats(), wanted);
  for (const FileFormat& format : file_formats()) {
    if (!wanted(format)) continue;
    text += format.names.name;
    if (--left > 0) text += left > 1 ? ", " : " or ";
  }
  return text;
}

bool lists(const ParameterList& list, std::string_view name) {
  return std::ranges::find(list, name, &ParameterInfo::name) != list.end();
}

ParameterList without_repeats(const ParameterList& list) {
  ParameterList unique;
  for (const ParameterInfo& parameter : list) {
    if (!lists(unique, parameter.name)) unique.push_back(parameter);
  }
  return unique;
}

std::vector<std::string_view> names_of(const ParameterList& list) {
  std::vector<std::string_view> names(list.size());
  std::ranges::transform(list, names.begin(), &ParameterInfo::name);
  return names;
}

void warn_of_ignored(const Parameters& given, const ParameterList& all, const ParameterList& uses,
                     const FileFormat& format, std::vector<Warning>& warnings) {
  for (const ParameterInfo& parameter : all) {
    if (parameter.name == "format" || !given.has(parameter.name) || lists(uses, parameter.name)) continue;
    warnings.push_back({"no_effect", in_quotes(parameter.name) + " has no effect on the format " +
                                         in_quotes(format.names.name) + "."});
  }
}

}  // namespace keyrail
