// The shape of a chip's array, in the terms that all families share.
#pragma once

#include <cstdint>

namespace veriflash {

/// On NOR a page is a write-buffer page, a block is a sector, and there is no spare area.
/// A raw address is page x raw_page_bytes() + column, in bytes; pages run on through all dies.
struct Geometry {
  std::uint32_t page_bytes = 0;
  std::uint32_t spare_bytes = 0;
  std::uint32_t pages_per_block = 0;
  std::uint32_t blocks = 0;
  std::uint32_t bus_bits = 8;           ///< Lanes of `io`, `sio` or `dq`.
  std::uint32_t first_good_blocks = 0;  ///< Blocks at the start that are never shipped bad.
  std::uint32_t max_bad_blocks = 0;     ///< The most that may be shipped bad.
  std::uint32_t dies = 1;               ///< They share the blocks and `max_bad_blocks` equally.

  constexpr std::uint32_t raw_page_bytes() const { return page_bytes + spare_bytes; }
  constexpr std::uint64_t pages() const { return std::uint64_t{pages_per_block} * blocks; }
  constexpr std::uint64_t block_bytes() const {
    return std::uint64_t{page_bytes} * pages_per_block;
  }
  constexpr std::uint64_t main_bytes() const { return pages() * page_bytes; }
  constexpr std::uint64_t raw_bytes() const { return pages() * raw_page_bytes(); }
};

}  // namespace veriflash
