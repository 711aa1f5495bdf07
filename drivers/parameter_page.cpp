#include "drivers/parameter_page.hpp"

#include <algorithm>
#include <array>

namespace veriflash {
namespace {

using PageBytes = std::span<const std::uint8_t, ParameterPage::kBytes>;

std::uint32_t little_endian(PageBytes page, std::size_t offset, std::size_t size) {
  std::uint32_t value = 0;
  while (size-- > 0) value = value << 8 | page[offset + size];
  return value;
}

std::string padded_text(PageBytes page, std::size_t offset, std::size_t size) {
  std::string text(page.begin() + offset, page.begin() + offset + size);
  text.erase(text.find_last_not_of(' ') + 1);
  return text;
}

bool is_sound(PageBytes page) {
  constexpr std::size_t kCrcOffset = 254;
  std::uint16_t crc = 0x4F4E;
  for (const std::uint8_t byte : page.first(kCrcOffset)) {
    crc ^= byte << 8;
    for (int bit = 0; bit < 8; ++bit) crc = (crc & 0x8000) != 0 ? crc << 1 ^ 0x8005 : crc << 1;
  }
  return padded_text(page, 0, 4) == "ONFI" && crc == little_endian(page, kCrcOffset, 2);
}

ParameterPage decode_page(PageBytes page) {
  ParameterPage p;
  p.features = little_endian(page, 6, 2);
  p.optional_commands = little_endian(page, 8, 2);
  p.manufacturer = padded_text(page, 32, 12);
  p.model = padded_text(page, 44, 20);
  p.manufacturer_id = page[64];
  p.page_bytes = little_endian(page, 80, 4);
  p.spare_bytes = little_endian(page, 84, 2);
  p.pages_per_block = little_endian(page, 92, 4);
  p.blocks_per_unit = little_endian(page, 96, 4);
  p.units = page[100];
  p.row_cycles = page[101] & 0x0F;
  p.column_cycles = page[101] >> 4;
  p.programs_per_page = page[110];
  p.ecc_bits = page[112];
  p.timing_modes = little_endian(page, 129, 2);
  p.cache_timing_modes = little_endian(page, 131, 2);
  p.max_program = std::chrono::microseconds(little_endian(page, 133, 2));
  p.max_erase = std::chrono::microseconds(little_endian(page, 135, 2));
  p.max_read = std::chrono::microseconds(little_endian(page, 137, 2));
  p.min_change_column = std::chrono::nanoseconds(little_endian(page, 139, 2));
  std::copy(page.begin(), page.end(), p.raw);
  return p;
}

}  // namespace

std::optional<ParameterPage> ParameterPage::parse(std::span<const std::uint8_t> copies) {
  const std::size_t count = copies.size() / kBytes;
  for (std::size_t copy = 0; copy < count; ++copy) {
    const PageBytes page = copies.subspan(copy * kBytes).first<kBytes>();
    if (is_sound(page)) return decode_page(page);
  }

  std::array<std::uint8_t, kBytes> majority{};
  for (std::size_t bit = 0; bit < kBytes * 8; ++bit) {
    std::size_t ones = 0;
    for (std::size_t copy = 0; copy < count; ++copy) {
      ones += copies[copy * kBytes + bit / 8] >> bit % 8 & 1;
    }
    if (2 * ones > count) majority[bit / 8] |= 1 << bit % 8;
  }
  if (is_sound(majority)) return decode_page(majority);
  return std::nullopt;
}

}  // namespace veriflash
