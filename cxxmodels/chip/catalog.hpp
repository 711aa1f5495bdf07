// The families and parts that the library knows.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/family.hpp"
#include "core/part_file.hpp"

namespace veriflash {

const std::vector<const Family*>& families();
const Family& family_of(const PartFile& part);

/// The names of the built-in parts.
std::vector<std::string> part_names();

/// A built-in part by name or ordering number, in any case, or the user's own `.toml` file.
PartFile load_part(const std::string& name_or_file);

/// The part's `summary`, or else one that is made from its size, family and base.
std::string summary_of(const PartFile& part);

/// What a user should be told once about a part that loads, but may not be the chip that was meant.
std::vector<std::string> remarks_on(const PartFile& part);

/// A starting point for a part file of the user's own, based on `part`, which was loaded as
/// `name_or_file`.
std::string part_template(const PartFile& part, const std::string& name_or_file);

struct PartSource {
  std::string_view file;
  std::string_view text;
};

/// The files of cxxmodels/parts, as they were at build time.
std::span<const PartSource> embedded_parts();

/// Puts other files in their place, for mutation testing.
void replace_parts(std::span<const PartSource> sources);

}  // namespace veriflash
