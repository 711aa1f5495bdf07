// Lets a test program learn which rules its tests have fired.
#pragma once

#include "core/rule.hpp"

namespace veriflash {

/// Hears of every finding of every chip in the process. `rule` is the row in its family's table.
inline void (*finding_hook)(const RuleInfo& rule, const Finding& finding) = nullptr;

}  // namespace veriflash
