#pragma once

// The file that a command reads, and the flags that say how.

#include <map>
#include <span>

#include "cli/command.hpp"
#include "format/import.hpp"

namespace keyrail::cli {

/// The values of the flags that stand for parameters, by the parameters' names.
using FlagValues = std::map<std::string, std::optional<std::string>, std::less<>>;

/// Adds --PREFIXNAME for each parameter, which fills its entry of `values`.
void add_parameter_flags(std::vector<Flag>& flags, std::span<const ParameterInfo> parameters,
                         FlagValues& values, std::string_view prefix = "");
Parameters parameters_of(const FlagValues& values);

struct Input {
  std::string path;
  std::optional<std::string> select;
  FlagValues parameters;  ///< Of an import.
  Limits limits;
};

/// Adds --select, the flags that start with --in-, and the limits.
void add_input_flags(std::vector<Flag>& flags, Input& input);

/// Finds a document that a camera refers to as ID.json, in the folder of the input.
Resolver resolver_beside(const Input& input);

/// Imports the file and prints its warnings. The ids start with its name. Throws.
Imported read_input(const Input& input);

/// The document that --select names; without that, the only camera or the only document. Throws.
ImportedDocument& selected(Imported& imported, const Input& input);

}  // namespace keyrail::cli
