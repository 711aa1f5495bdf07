// The table that ends a run.
#pragma once

#include "report/report.hpp"

namespace veriflash::bench {

/// The rules that were not checked; each exercised AC rule's limit, worst value and slack; the
/// rules never exercised; and how often each rule was broken.
void print_rules(const DeviceReport& device);

}  // namespace veriflash::bench
