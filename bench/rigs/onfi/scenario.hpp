// One seed of `veriflash regress` on a parallel NAND.
#pragma once

#include "core/part_file.hpp"
#include "harness/trial.hpp"

namespace veriflash::bench {

void regress_onfi(const PartFile& part, Trial& trial);

}  // namespace veriflash::bench
