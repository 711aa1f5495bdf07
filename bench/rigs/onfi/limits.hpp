// The least time in which any host could move pages. docs/onfi-controller.md derives it.
#pragma once

#include <cstdint>
#include <span>

#include "drivers/onfi/nand.hpp"
#include "harness/rates.hpp"
#include "rigs/onfi/board.hpp"

namespace veriflash::bench {

struct PagesInBlock {
  std::uint32_t block;
  std::uint32_t pages;
};

/// `offers` says which caches, planes and dies may be used, and whether spare areas move too.
LeastTimes least_times(const OnfiBoard& board, const onfi::Organisation& offers,
                       std::span<const PagesInBlock> work);

}  // namespace veriflash::bench
