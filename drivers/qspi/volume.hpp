// A chip as one run of bytes: its good blocks in their order, as boot ROMs and `nandwrite` have it.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "drivers/qspi/spinand.hpp"

namespace veriflash::qspi {

// Addresses are at the start of a block. A block that fails is marked bad and the later ones move
// up by one, so write in rising order.
class Volume {
 public:
  explicit Volume(SpiNand& nand) : nand_(nand) {}

  Status erase(std::uint64_t address, std::uint64_t size);
  // Erases first what erase() has not.
  Status program(std::uint64_t address, std::span<const std::uint8_t> bytes);
  ReadResult read(std::uint64_t address, std::span<std::uint8_t> bytes);

  const std::set<std::uint32_t>& skipped_blocks() const { return skipped_; }
  const std::set<std::uint32_t>& retired_blocks() const { return retired_; }

 private:
  std::uint64_t block_bytes() const;
  Status locate(std::size_t index);
  Status prepare(std::size_t index);
  Status fill(std::uint32_t block, std::span<const std::uint8_t> bytes);
  Status retire(std::size_t index);

  SpiNand& nand_;
  std::vector<std::uint32_t> good_;
  std::uint32_t unchecked_ = 0;  // The first block whose mark has not been read.
  std::set<std::uint32_t> erased_;
  std::set<std::uint32_t> skipped_;
  std::set<std::uint32_t> retired_;
};

}  // namespace veriflash::qspi
