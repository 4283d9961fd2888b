#pragma once

// A file's objects, their properties and the connections between them.

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "curve/math/grid.hpp"
#include "curve/math/quaternion.hpp"
#include "format/fbx/records.hpp"

namespace keyrail::fbx {

inline constexpr double kTicksPerSecond = 46'186'158'000;

/// The numbers of a Properties70 record, by name. A single number is the x.
class Properties {
 public:
  Properties() = default;
  explicit Properties(const Record& owner);

  /// Throws a Problem if it is not finite.
  [[nodiscard]] std::optional<Vec3> find(std::string_view name) const;
  [[nodiscard]] double number(std::string_view name, double otherwise) const;

 private:
  std::vector<std::pair<std::string_view, Vec3>> sorted_;
};

struct Object;

/// An object that is connected to another, or to one of its properties.
struct Connection {
  const Object* object = nullptr;
  std::string_view property;
};

struct Object {
  const Record* record = nullptr;  ///< Its name is the object's class, such as "Model".
  std::string_view subclass;       ///< Such as "Camera".
  std::string name;                ///< In UTF-8.
  Properties own;
  const Properties* defaults = nullptr;  ///< The file's template for the class.
  const Object* parent = nullptr;        ///< For a model. Parents form no cycle.
  std::vector<Connection> sources;       ///< What is connected to it, in the file's order.
  std::vector<Connection> targets;       ///< What it is connected to.

  [[nodiscard]] bool is(std::string_view kind) const { return record->name == kind; }
  /// Its own value, or else the template's, or else `otherwise`.
  [[nodiscard]] Vec3 vector(std::string_view property, const Vec3& otherwise) const;
  [[nodiscard]] double number(std::string_view property, double otherwise) const;
  [[nodiscard]] bool has_source(std::string_view kind) const;
  /// The first source of that class that is connected to that property, or with none to the object itself.
  [[nodiscard]] const Object* source(std::string_view kind, std::string_view property = {}) const;
};

/// The Blender release that wrote a file.
struct BlenderVersion {
  int major = 0;
  int minor = 0;

  auto operator<=>(const BlenderVersion&) const = default;
};

/// It points into the records, which must outlive it.
struct Scene {
  /// Throws a Problem.
  explicit Scene(const Record& root);
  Scene(const Scene&) = delete;
  Scene& operator=(const Scene&) = delete;

  std::int64_t version = 0;
  std::optional<BlenderVersion> blender;
  double ticks_per_second = kTicksPerSecond;
  Properties settings;
  double metres_per_unit = 0.01;
  FrameRate rate;
  bool has_repeated_ids = false;  ///< Of objects that share an id, only the first is kept.
  std::deque<Object> objects;     ///< Only those of the classes that are read, in the file's order.

 private:
  void read_header(const Record& root);
  void read_objects(const Record& root);
  void refuse_cycles() const;

  std::deque<Properties> templates_;
};

/// Old programs write names in their system's code page. Bytes that are not UTF-8 are taken as Latin-1.
std::string readable_name(std::string_view raw);

/// The value of the setting TimeMode for a frame rate.
int time_mode_of(FrameRate rate);

}  // namespace keyrail::fbx
