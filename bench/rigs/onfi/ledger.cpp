#include "rigs/onfi/ledger.hpp"

#include <string>

namespace veriflash::bench {

// A step of 512 bytes has 13 bits of parity for each bit that the code corrects.
NandLedger::NandLedger(const ParameterPage& chip, unsigned ecc_bits)
    : chip_(chip), parity_bytes_(chip.page_bytes / 512 * ((13 * ecc_bits + 7) / 8)) {}

void NandLedger::erased(std::uint32_t block) {
  blocks_[block] = {};
  scoreboard_.erase(address_of(block * chip_.pages_per_block), address_of(chip_.pages_per_block));
}

void NandLedger::spoilt(std::uint32_t block) { blocks_[block].spoilt = true; }

void NandLedger::programmed_with_ecc(std::uint32_t page, Bytes main) {
  scoreboard_.program(address_of(page), main);
  scoreboard_.forget(address_of(page + 1) - parity_bytes_, parity_bytes_);
  count_program(page);
}

void NandLedger::programmed_raw(std::uint32_t page, std::uint32_t column, Bytes bytes) {
  scoreboard_.program(address_of(page, column), bytes);
  count_program(page).raw_pages.insert(page);
}

void NandLedger::programmed_partly(std::uint32_t page, std::uint32_t column, Bytes bytes) {
  scoreboard_.program_partly(address_of(page, column), bytes);
  count_program(page).raw_pages.insert(page);
}

bool NandLedger::is_spoilt(std::uint32_t block) const { return state(block).spoilt; }

std::uint32_t NandLedger::fresh_page(std::uint32_t block) const {
  const auto& programs = state(block).programs;
  return programs.empty() ? 0 : programs.rbegin()->first % chip_.pages_per_block + 1;
}

bool NandLedger::takes_program(std::uint32_t page) const {
  const Block& block = state(page / chip_.pages_per_block);
  if (block.spoilt) return false;
  if (block.programs.empty()) return true;
  const auto [last, count] = *block.programs.rbegin();
  return page > last || (page == last && count < chip_.programs_per_page);
}

std::uint32_t NandLedger::ecc_pages(std::uint32_t block) const {
  const auto& raw_pages = state(block).raw_pages;
  if (is_spoilt(block)) return 0;
  return raw_pages.empty() ? chip_.pages_per_block : *raw_pages.begin() % chip_.pages_per_block;
}

std::span<const NandLedger::Flip> NandLedger::flips(std::uint32_t page) const {
  const auto found = flips_.find(page);
  return found == flips_.end() ? std::span<const Flip>() : found->second;
}

void NandLedger::check_corrected(std::uint32_t page, Bytes main) const {
  scoreboard_.check(address_of(page), main, "page " + std::to_string(page) + " with ECC");
}

void NandLedger::check_raw(std::uint32_t page, std::uint32_t column, Bytes bytes) const {
  std::vector<std::uint8_t> stored(bytes.begin(), bytes.end());
  for (const Flip& flip : flips(page)) {
    if (flip.column - column < stored.size()) stored[flip.column - column] ^= 1U << flip.bit;
  }
  scoreboard_.check(address_of(page, column), stored, "page " + std::to_string(page));
}

const NandLedger::Block& NandLedger::state(std::uint32_t block) const {
  static const Block kAsShipped;
  const auto found = blocks_.find(block);
  return found == blocks_.end() ? kAsShipped : found->second;
}

NandLedger::Block& NandLedger::count_program(std::uint32_t page) {
  Block& block = blocks_[page / chip_.pages_per_block];
  ++block.programs[page];
  return block;
}

std::uint64_t NandLedger::address_of(std::uint32_t page, std::uint32_t column) const {
  return std::uint64_t{page} * (chip_.page_bytes + chip_.spare_bytes) + column;
}

}  // namespace veriflash::bench
