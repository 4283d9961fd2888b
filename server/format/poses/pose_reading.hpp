#pragma once

// What the readers of pose files share: those with a row per pose, and those with a list of images.

#include <optional>
#include <string>
#include <vector>

#include "format/common/json_node.hpp"
#include "format/common/table_keys.hpp"
#include "format/poses/pinhole.hpp"

namespace keyrail {

/// The space that the parameter names, or else the format's, with a warning.
Space pose_space(const Parameters& parameters, Space assumed, std::vector<Warning>& warnings);

/// The table, if it could be a pose file: all numbers, and with no parameter that says it is a CSV. Else
/// null.
const table::Table* pose_table(Upload& file);

/// The rotation and the position of a 3 by 4 matrix whose 12 columns, row after row, start at `first`.
std::vector<table::FieldColumns> matrix_pose(const table::Table& table, std::size_t first);

/// Whether most of the rows of such a matrix hold a rotation, perhaps scaled.
bool holds_rotations(const table::Table& table, std::size_t first);

/// Those that import_rows() and the times of a table use.
ParameterList pose_row_parameters();

/// The camera that is linear between the rows. `constants` are its other members.
Imported import_rows(const table::Table& table, const table::KeyPlan& plan, Header constants,
                     std::vector<Warning> warnings, const ImportOptions& options);

/// Throws the Problem for a table of the wrong width. `row` describes a right one.
[[noreturn]] void refuse_width(const table::Table& table, std::string_view row);

struct ImagePose {
  std::string name;
  Vec3 position{0};  ///< As the file has it, like the rotation.
  Quat rotation = identity_rotation();
  std::optional<Pinhole> lens;
  std::optional<double> time;
};

/// The images of a reconstruction, in any order.
struct ImageList {
  Space space = Space::opencv_y_down;  ///< The format's.
  bool is_world_to_camera = false;
  std::vector<ImagePose> images;
  std::vector<Warning> warnings;
};

/// Those that import_images() uses.
ParameterList image_list_parameters();

/// The camera that goes through the images at their times, or else in the natural order of their names. The
/// names and the picture's size are kept in `meta.images`. Throws a Problem.
Imported import_images(ImageList list, const ImportOptions& options);

/// Sets an image's rotation from the first three rows and columns of a JSON matrix, and returns its fourth
/// column, or zeros. Throws a Problem for one that is mirrored or flat.
Vec3 read_matrix(const JsonNode& matrix, Quat& rotation);

/// Whether `a` comes first when runs of digits count as numbers, so that 9.png is before 10.png.
bool is_naturally_before(std::string_view a, std::string_view b);

/// The warning for a lens that is no ideal pinhole.
Warning lost_distortion(std::string_view model);

/// The warning for lenses whose pictures differ in shape.
Warning lost_aspects();

/// Whether two aspects differ by no more than the lenses of one video do.
bool is_same_aspect(double a, double b);

}  // namespace keyrail
