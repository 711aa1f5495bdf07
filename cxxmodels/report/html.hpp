// The HTML report: one file, with no script and nothing to fetch.
#pragma once

#include <string>

#include "report/report.hpp"

namespace veriflash {

/// A device without a `recording`, such as one read from JSON, has no diagrams and no timeline.
std::string to_html(const Report& report);

}  // namespace veriflash
