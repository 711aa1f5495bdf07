// The end of `regress` and `merge`.
#pragma once

#include "cli/command.hpp"
#include "report/report.hpp"

namespace veriflash::bench {

void print_failure(const SeedFailure& failure);
/// Prints each device's rules, each regression's counts, and the verdict.
ExitStatus print_totals(const Report& report);

}  // namespace veriflash::bench
