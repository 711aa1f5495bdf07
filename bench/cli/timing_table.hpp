// The table that ends a run.
#pragma once

#include "report/report.hpp"

namespace veriflash::bench {

/// Each exercised AC rule's limit, worst value and slack; then the rules never exercised, and how
/// often each rule was broken.
void print_rules(const DeviceReport& device);

}  // namespace veriflash::bench
