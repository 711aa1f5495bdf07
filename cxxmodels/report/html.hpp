// The HTML report: one file, with no script and nothing to fetch.
#pragma once

#include <span>
#include <string>

#include "core/family.hpp"
#include "report/report.hpp"

namespace veriflash {

/// A device without a `recording`, such as one read from JSON, has no diagrams and no timeline.
/// Its rules are explained from the one of `families` that they fit best.
std::string to_html(const Report& report, std::span<const Family* const> families);

}  // namespace veriflash
