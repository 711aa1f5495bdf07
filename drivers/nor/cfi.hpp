// What a chip's Common Flash Interface table says about it.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>

namespace veriflash::nor_driver {

struct Cfi {
  std::uint32_t bytes = 0;
  std::uint32_t sector_bytes = 0;
  std::uint32_t buffer_bytes = 0;  // 0 without a write buffer.
  std::uint32_t page_words = 0;    // 0 without page mode.
  bool erase_suspend = false;
  // The longest times.
  std::chrono::microseconds word_program{}, buffer_program{}, sector_erase{}, chip_erase{};
};

// `query` gives the table's byte at a word offset. Empty unless the table describes a chip with the
// AMD command set and sectors of one size, of at most 2 GiB.
std::optional<Cfi> parse_cfi(const std::function<std::uint8_t(std::uint32_t)>& query);

}  // namespace veriflash::nor_driver
