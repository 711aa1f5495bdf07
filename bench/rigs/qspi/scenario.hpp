// One seed of `veriflash regress` for vf_qspi_ctrl.
#pragma once

#include "core/part_file.hpp"
#include "harness/trial.hpp"

namespace veriflash::bench {

void regress_qspi(const PartFile& part, Trial& trial);

}  // namespace veriflash::bench
