#include "nor/cells.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/text.hpp"
#include "core/zero_to_one.hpp"
#include "nor/rules.hpp"

namespace veriflash::nor {

Cells::Cells(Context& context, const Part& part)
    : context_(context),
      part_(part),
      array_(part.bytes(), kChunkBytes),
      security_(part.security_bytes, part.security_bytes),
      erases_(std::uint64_t{part.sectors} * 4, 8, 0),
      half_done_(std::uint64_t{part.bytes()} + part.security_bytes) {}

std::vector<Store> Cells::stores() {
  return {{"array", &array_},
          {"security-sector", &security_},
          {"erase-counts", &erases_},
          {"half-done", &half_done_.store()}};
}

void Cells::poke(std::uint64_t address, std::span<const std::uint8_t> bytes) {
  array_.write(address, bytes);
  half_done_.clear(address, bytes.size());
}

std::string Cells::name_place(std::uint64_t place) const {
  return place < array_.size()
             ? "byte " + hex(place)
             : format("byte {} of the security sector", hex(place - array_.size()));
}

void Cells::report_read(std::uint64_t place, Time now) {
  const std::uint64_t sector = place / part_.sector_bytes;
  if (std::exchange(reported_sector_, sector) == sector) return;
  context_.checker.report(
      Rule::half_done, now,
      format("{} is read after a program or erase was cut short", name_place(place)));
}

void Cells::check_program(const SparseArray& target, std::uint32_t address,
                          std::span<const std::uint8_t> bytes, Time now) const {
  const std::uint64_t place = place_of(target, address);
  for (std::size_t n = 0; n < bytes.size(); ++n) {
    if (bytes[n] == 0xFF || !half_done_.any(place + n, 1)) continue;
    return context_.checker.report(
        Rule::half_done, now,
        format("{} is programmed after a program or erase was cut short", name_place(place + n)));
  }
  if (context_.recorded && randomized_) return;
  std::array<std::uint8_t, Part::kMaxBufferBytes> buffer{};
  const std::span held(buffer.data(), bytes.size());
  target.read(address, held);
  if (auto message =
          zero_to_one(held, bytes, [&](std::size_t n) { return name_place(place + n); })) {
    context_.checker.report(Rule::zero_to_one, now, std::move(*message));
  }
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
  half_done_.clear(std::uint64_t{sector} * part_.sector_bytes, part_.sector_bytes);
  array_.erase(std::uint64_t{sector} * part_.sector_bytes, part_.sector_bytes);
  context_.faults.erased(sector);
  count_erase(sector);
}

void Cells::count_erase(std::uint32_t sector) {
  const std::uint32_t erases = erases_.get32(sector);
  erases_.set32(sector, std::max(erases, erases + 1));
}

// Of the bits that should fall, the last never does, the first does unless it is also the last,
// and the seed decides on those between.
void Cells::half_program(SparseArray& target, std::uint32_t address,
                         std::span<const std::uint8_t> bytes) {
  randomized_ = true;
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
  randomized_ = true;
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

void Cells::interrupt_program(SparseArray& target, std::uint32_t address,
                              std::span<const std::uint8_t> bytes) {
  for (std::size_t n = 0; holds(target) && n < bytes.size(); ++n) {
    if ((target.get(address + n) & ~bytes[n]) != 0) mark(place_of(target, address + n), 1);
  }
  half_program(target, address, bytes);
}

void Cells::mark_half_erased(std::uint32_t sector) {
  mark(std::uint64_t{sector} * part_.sector_bytes, part_.sector_bytes);
}

void Cells::mark(std::uint64_t place, std::uint64_t size) {
  half_done_.mark(place, size);
  reported_sector_.reset();
}

}  // namespace veriflash::nor
