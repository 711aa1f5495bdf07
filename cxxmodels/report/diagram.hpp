// The pictures of the HTML report, as inline SVG. Their colours come from html_style.hpp.
#pragma once

#include <string>
#include <vector>

#include "report/recorder.hpp"

namespace veriflash {

/// The pins around a finding, with its gap drawn against its limit.
std::string finding_diagram(const Recording& recording, const Excerpt& excerpt,
                            const RuleInfo& rule, const Finding& finding);

/// A lane for each kind of operation, under a lane of findings that link to `#<anchor><index>`.
std::string timeline_diagram(const Timeline& timeline, const std::vector<Finding>& findings,
                             const std::string& anchor);

/// The least 1, 2 or 5 times a power of ten that is at least `ps`.
Time round_step(double ps);

}  // namespace veriflash
