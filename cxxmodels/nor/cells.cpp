#include "nor/cells.hpp"

#include <algorithm>
#include <array>

namespace veriflash::nor {

Cells::Cells(Context& context, const Part& part)
    : context_(context),
      part_(part),
      array_(part.bytes(), kChunkBytes),
      security_(part.security_bytes, part.security_bytes),
      erases_(std::uint64_t{part.sectors} * 4, 8, 0) {}

std::vector<Store> Cells::stores() {
  return {{"array", &array_}, {"security-sector", &security_}, {"erase-counts", &erases_}};
}

std::uint16_t Cells::flipped_bits(std::uint32_t even_address) const {
  const std::uint32_t column = even_address % part_.buffer_bytes;
  std::uint16_t bits = 0;
  for (const Flip& flip : context_.faults.flips(even_address / part_.buffer_bytes)) {
    if ((flip.column & ~1U) == column) bits |= 1U << (flip.bit + 8 * (flip.column & 1));
  }
  return bits;
}

bool Cells::program_fails(std::uint32_t address) {
  return context_.faults.program_fails(address / part_.buffer_bytes);
}

bool Cells::erase_fails(std::uint32_t sector) {
  return context_.faults.erase_fails(sector, erases_.get32(sector));
}

void Cells::erase(std::uint32_t sector) {
  array_.erase(std::uint64_t{sector} * part_.sector_bytes, part_.sector_bytes);
  count_erase(sector);
}

void Cells::count_erase(std::uint32_t sector) {
  const std::uint32_t erases = erases_.get32(sector);
  erases_.set32(sector, std::max(erases, erases + 1));
}

// Of the bits that should fall, the last never does, the first does unless it is also the last,
// and the seed decides on those between.
void Cells::half_program(SparseArray& target, std::uint32_t address,
                         std::span<const std::uint8_t> bytes) const {
  std::vector<std::uint32_t> falling;
  for (std::uint32_t bit = 0; bit < bytes.size() * 8; ++bit) {
    if ((target.get(address + bit / 8) & ~bytes[bit / 8] & 1U << bit % 8) != 0) {
      falling.push_back(bit);
    }
  }
  Random coin(context_.options.seed, "half-programmed", address);
  for (std::size_t n = 0; n + 1 < falling.size(); ++n) {
    if (n > 0 && coin.chance(0.5)) continue;
    const auto mask = static_cast<std::uint8_t>(~(1U << falling[n] % 8));
    target.program(address + falling[n] / 8, {&mask, 1});
  }
}

// An erase first programs every cell, so blank cells suffer too. To keep memory in step with what
// was written, the only blank ones that suffer here are those at the start of the sector.
void Cells::half_erase(std::uint32_t sector) {
  Random noise(context_.options.seed, "half-erased",
               std::uint64_t{erases_.get32(sector)} << 32 | sector);
  const std::uint32_t chunks = part_.sector_bytes / kChunkBytes;
  std::array<std::uint8_t, kChunkBytes> bytes{};
  for (std::uint32_t n = 0; n < chunks; ++n) {
    const std::uint64_t chunk = std::uint64_t{sector} * chunks + n;
    if (n > 0 && array_.chunk(chunk) == nullptr) continue;
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(noise.next());
    array_.write(chunk * kChunkBytes, bytes);
  }
  count_erase(sector);
}

void Cells::half_erase_bits(SparseArray& bits) const {
  Random coin(context_.options.seed, "half-erased bits");
  for (std::uint64_t bit = 0; bit < bits.size(); ++bit) {
    if (coin.chance(0.5)) bits.erase(bit, 1);
  }
}

}  // namespace veriflash::nor
