#include "drivers/nor/cfi.hpp"

#include <algorithm>
#include <string_view>

namespace veriflash::nor_driver {
namespace {

constexpr std::uint32_t kSignature = 0x10, kCommandSet = 0x13, kExtendedTable = 0x15;
constexpr std::uint32_t kTypicalTimes = 0x1F, kMaximumFactors = 0x23;
constexpr std::uint32_t kSizeLog2 = 0x27, kBufferLog2 = 0x2A, kRegions = 0x2C;
constexpr std::uint32_t kSectorCount = 0x2D, kSectorSize = 0x2F;
// From the start of the extended table.
constexpr std::uint32_t kEraseSuspend = 0x06, kPageMode = 0x0C;

constexpr std::uint32_t kAmdCommandSet = 2;

}  // namespace

std::optional<Cfi> parse_cfi(const std::function<std::uint8_t(std::uint32_t)>& query) {
  const auto pair = [&](std::uint32_t at) {
    const std::uint32_t low = query(at);
    return low | std::uint32_t{query(at + 1)} << 8;
  };
  const auto spells = [&](std::uint32_t at, std::string_view text) {
    return std::ranges::all_of(text, [&](std::uint8_t letter) { return query(at++) == letter; });
  };
  const auto longest = [&](std::uint32_t operation, std::chrono::microseconds unit) {
    const int typical_log2 = query(kTypicalTimes + operation);
    return unit *
           (std::int64_t{1} << std::min(typical_log2 + query(kMaximumFactors + operation), 32));
  };

  if (!spells(kSignature, "QRY") || pair(kCommandSet) != kAmdCommandSet) return std::nullopt;
  const std::uint32_t size_log2 = query(kSizeLog2);
  const std::uint32_t buffer_log2 = pair(kBufferLog2);
  if (size_log2 > 31 || buffer_log2 > size_log2 || query(kRegions) != 1) return std::nullopt;

  Cfi cfi;
  cfi.bytes = 1U << size_log2;
  cfi.buffer_bytes = buffer_log2 == 0 ? 0 : 1U << buffer_log2;
  cfi.sector_bytes = pair(kSectorSize) * 256;
  if (std::uint64_t{cfi.sector_bytes} * (pair(kSectorCount) + 1) != cfi.bytes) return std::nullopt;

  cfi.word_program = longest(0, std::chrono::microseconds(1));
  cfi.buffer_program = longest(1, std::chrono::microseconds(1));
  cfi.sector_erase = longest(2, std::chrono::milliseconds(1));
  cfi.chip_erase = longest(3, std::chrono::milliseconds(1));

  if (const std::uint32_t extended = pair(kExtendedTable); spells(extended, "PRI")) {
    cfi.erase_suspend = query(extended + kEraseSuspend) != 0;
    const std::uint32_t page_mode = query(extended + kPageMode);
    cfi.page_words = page_mode >= 1 && page_mode <= 3 ? 2U << page_mode : 0;
  }
  return cfi;
}

}  // namespace veriflash::nor_driver
