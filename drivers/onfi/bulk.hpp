// Operations on many pages, with every cache, plane and die that the chip offers.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "drivers/onfi/nand.hpp"

namespace veriflash::onfi {

/// The main areas of whole pages, from the start of a block. No block may appear twice in a call.
template <typename Span>
struct Extent {
  std::uint32_t block = 0;
  Span bytes;
};

struct ReadReport {
  std::uint64_t corrected_bits = 0;
  unsigned worst_step = 0;
  std::vector<std::uint32_t> recovered_pages;  ///< By special read.
  std::vector<std::uint32_t> uncorrectable_pages;
};

// These two return the blocks that failed.
[[nodiscard]] std::set<std::uint32_t> erase_blocks(Nand& nand,
                                                   std::span<const std::uint32_t> blocks);
[[nodiscard]] std::set<std::uint32_t> program_blocks(Nand& nand,
                                                     std::span<const Extent<Bytes>> extents);

[[nodiscard]] ReadReport read_blocks(Nand& nand, std::span<const Extent<Buffer>> extents);

/// The pages in an extent of `size` bytes. Throws Failure unless they are whole, and fit `block`.
std::uint32_t pages_of(const Nand& nand, std::uint32_t block, std::size_t size);

}  // namespace veriflash::onfi
