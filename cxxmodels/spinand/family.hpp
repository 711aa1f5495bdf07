// SPI NAND, as the rest of the library sees it.
#pragma once

#include "core/family.hpp"

namespace veriflash::spinand {

const Family& family();

}  // namespace veriflash::spinand
