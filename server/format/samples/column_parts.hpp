#pragma once

// What the columns of tracks and of cameras are built from.

#include <algorithm>

#include "document/json/hints.hpp"
#include "format/samples/sample_table.hpp"

namespace keyrail {

/// A column of one number per time.
template <class At>
Column number_column(std::string_view name, At at) {
  return {name, 1, Column::Shape::number, [at](std::span<const double> times, std::span<double> out) {
            std::ranges::transform(times, out.begin(), at);
          }};
}

/// A column whose `at(time)` is a range of `width` numbers.
template <class At>
Column array_column(std::string_view name, std::size_t width, At at) {
  return {name, width, Column::Shape::array,
          [at](std::span<const double> times, std::span<double> out) mutable {
            double* row = out.data();
            for (const double time : times) row = std::ranges::copy(at(time), row).out;
          }};
}

/// Quaternions, with each one's sign chosen to stay in the hemisphere of the one before.
inline Column quaternion_column(std::string_view name, Column::Fill fill) {
  return {name, 4, Column::Shape::array,
          [fill = std::move(fill), latest = Quat(0, 0, 0, 0)](std::span<const double> times,
                                                              std::span<double> out) mutable {
            fill(times, out);
            for (std::size_t row = 0; row < out.size(); row += 4) {
              const std::span<double> numbers = out.subspan(row, 4);
              if (glm::dot(to_quat(numbers), latest) < 0) {
                for (double& x : numbers) x = 0 - x;
              }
              latest = to_quat(numbers);
            }
          }};
}

/// The Euler angles of `rotation(time)`. In a sequence each row is the one nearest to the row before.
template <class Rotation>
Column euler_column(const EulerAxes& axes, const SampleTimes& times, Rotation rotation) {
  return array_column(
      "euler", 3,
      [axes, rotation, follows = times.is_sequence, latest = std::optional<Vec3>{}](double time) mutable {
        latest = follows && latest ? axes.angles_near(rotation(time), *latest) : axes.angles(rotation(time));
        return to_vector(*latest);
      });
}

/// Calls add(field) for each field that is asked for, or else for the default ones. The time is always there,
/// so asking for it adds nothing.
template <class Field, std::size_t Count, class Add>
void for_chosen_fields(const FieldChoice& choice, const Choices<Field, Count>& known,
                       std::initializer_list<Field> defaults, std::string_view owner, const Add& add) {
  if (choice.names.empty()) std::ranges::for_each(defaults, add);
  std::array<bool, Count> seen{};
  for (const std::string& name : choice.names) {
    if (same_name(name, "time")) continue;
    const std::optional<Field> field = known.find(name);
    if (!field) {
      throw Problem::in_query(
          "unknown_choice", choice.parameter,
          in_quotes(name) + " is not a field of " + std::string(owner) + ". " + hint(name, known));
    }
    if (std::exchange(seen[static_cast<std::size_t>(*field)], true)) {
      throw Problem::in_query("bad_parameter", choice.parameter,
                              in_quotes(name) + " is asked for twice. Remove one.");
    }
    add(*field);
  }
}

}  // namespace keyrail
