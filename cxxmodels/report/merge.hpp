// Adding reports up.
#pragma once

#include "report/report.hpp"

namespace veriflash {

/// Adds `more` to `total`. Devices with the same instance and part become one, and so do
/// regressions with the same part and options. The sum depends neither on the order of the reports
/// nor on how they were grouped. A seed that both have run is refused, and `total` is unchanged.
void merge(Report& total, const Report& more);

}  // namespace veriflash
