#include "harness/scoreboard.hpp"

namespace veriflash::bench {

Scoreboard::Cell Scoreboard::at(std::uint64_t address) const {
  const auto chunk = chunks_.find(address / kChunkBytes);
  return chunk == chunks_.end() ? Cell{} : chunk->second[address % kChunkBytes];
}

Scoreboard::Cell& Scoreboard::touch(std::uint64_t address) {
  return chunks_.try_emplace(address / kChunkBytes, kChunkBytes)
      .first->second[address % kChunkBytes];
}

void Scoreboard::erase(std::uint64_t address, std::uint64_t size) {
  // Only chunks that were touched can differ from erased, and a chip erase spans 64 MiB.
  for (auto chunk = chunks_.lower_bound(address / kChunkBytes);
       chunk != chunks_.end() && chunk->first * kChunkBytes < address + size; ++chunk) {
    for (std::uint64_t i = 0; i < kChunkBytes; ++i) {
      const std::uint64_t here = chunk->first * kChunkBytes + i;
      if (here >= address && here < address + size) chunk->second[i] = {};
    }
  }
}

void Scoreboard::program(std::uint64_t address, DataView bytes) {
  for (const std::uint8_t byte : bytes) {
    Cell& cell = touch(address++);
    cell.value &= byte;
    cell.unknown &= byte;
  }
}

void Scoreboard::program_partly(std::uint64_t address, DataView bytes) {
  for (const std::uint8_t byte : bytes) {
    Cell& cell = touch(address++);
    cell.unknown |= cell.value & ~byte;
  }
}

void Scoreboard::forget(std::uint64_t address, std::uint64_t size) {
  for (std::uint64_t i = 0; i < size; ++i) touch(address + i) = {0xFF, 0xFF};
}

Data Scoreboard::expected(std::uint64_t address, std::size_t size) const {
  Data bytes(size);
  for (std::uint8_t& byte : bytes) byte = at(address++).value;
  return bytes;
}

void Scoreboard::check(std::uint64_t address, DataView bytes, const std::string& what) const {
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const Cell cell = at(address + i);
    if ((bytes[i] | cell.unknown) == cell.value) continue;
    throw Mismatch(format("{}: byte {} of {}, at address {}, is {}; expected {}{}", what, i,
                          bytes.size(), hex(address + i), hex(bytes[i]), hex(cell.value),
                          cell.unknown != 0 ? ", but for the bits " + hex(cell.unknown) : ""));
  }
}

}  // namespace veriflash::bench
