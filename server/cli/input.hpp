#pragma once

// The file that a command reads, in any format, and the flags that say how.

#include <map>
#include <span>

#include "cli/command.hpp"
#include "format/import.hpp"
#include "format/query.hpp"

namespace keyrail::cli {

/// A flag that stands for the query parameter of its name.
struct Parameter {
  const char* name;
  const char* value_name;
  const char* help;
};

using Parameters = std::map<std::string, std::optional<std::string>>;

/// Adds --PREFIXNAME for each parameter, which fills its entry of `values`.
void add_parameter_flags(std::vector<Flag>& flags, std::span<const Parameter> parameters, Parameters& values,
                         std::string_view prefix = "");
Query query_of(const Parameters& values);

struct Input {
  std::string path;
  std::optional<std::string> select;
  Parameters parameters;  ///< Of an import.
  Limits limits;
};

/// Adds --select, the flags that start with --in-, and the limits.
void add_input_flags(std::vector<Flag>& flags, Input& input);

/// Imports the file and prints its warnings. The ids start with its name. Throws.
Imported read_input(const Input& input);

/// The document that --select names; without that, the only camera or the only document. Throws.
ImportedDocument& selected(Imported& imported, const Input& input);

}  // namespace keyrail::cli
