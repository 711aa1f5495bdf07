// The least time in which a serial NAND chip can take or give pages.
#pragma once

#include <cstdint>

#include "harness/rates.hpp"

namespace veriflash::bench {

/// Counts the busy times and the data clocks on four lanes. Opcodes, addresses, polls and gaps
/// count against the controller. The read is the fastest kind that the datasheet allows at this
/// SCLK.
LeastTimes qspi_least_times(const PartFile& part, const Options& options, Time sclk_period,
                            std::uint64_t bytes);

}  // namespace veriflash::bench
