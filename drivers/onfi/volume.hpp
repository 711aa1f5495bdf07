// A chip as one run of bytes, with its bad blocks left out.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "drivers/onfi/bulk.hpp"

namespace veriflash::onfi {

enum class Layout {
  /// The good blocks in their order, as boot ROMs and `nandwrite` have it.
  linear,
  /// Each plane of each die is a lane that skips its own bad blocks, and the volume's blocks go to
  /// the lanes in turn. Neighbours can then always be worked on at once.
  striped
};

/// Addresses are at the start of a block, and sizes are whole pages. A block that fails is marked
/// bad, which moves the later blocks of its lane up by one: so write in rising order.
class Volume {
 public:
  Volume(Nand& nand, Layout layout);

  void erase(std::uint64_t address, std::uint64_t size);
  /// Erases first what `erase()` has not.
  void program(std::uint64_t address, Bytes bytes);
  /// Throws Failure, naming the first page that cannot be corrected.
  void read(std::uint64_t address, Buffer bytes);

  /// Where the volume's block lies on the chip. Looks at bad-block marks as far as it has to.
  std::uint32_t locate(std::uint64_t index);

  const std::set<std::uint32_t>& skipped_blocks() const { return skipped_; }
  const std::set<std::uint32_t>& retired_blocks() const { return retired_; }
  /// The sum of all reads.
  const ReadReport& corrections() const { return corrections_; }

 private:
  struct Lane {
    std::uint32_t next;  ///< The first block whose mark has not been read.
    std::uint32_t end;
    std::uint32_t stride;
    std::vector<std::uint32_t> good;
  };

  std::uint64_t block_bytes() const;
  std::uint64_t index_of(std::uint64_t address) const;
  template <typename Span>
  std::vector<Extent<Span>> extents_of(std::uint64_t address, Span bytes);
  bool try_erase(const std::vector<std::uint32_t>& blocks);
  void retire(std::uint32_t block);

  Nand& nand_;
  std::vector<Lane> lanes_;
  std::set<std::uint32_t> erased_;
  std::set<std::uint32_t> skipped_;
  std::set<std::uint32_t> retired_;
  ReadReport corrections_;
};

}  // namespace veriflash::onfi
