// A block of changes: one stretch of time, for all nets. Its body is
//
//   its first time, its last time, and the memory that it needs
//   the value of every net at the first time
//   for each net that changes, a chain of its changes, compressed by itself
//   an index of the chains
//   the times, to which the chains refer by number
//
// The last two end with their sizes, and so are found from the end.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fst/archive.hpp"
#include "fst/unpack.hpp"

namespace veriflash::fst {

/// All members throw Damage.
class ChangeBlock {
 public:
  ChangeBlock(const Archive& archive, const Block& block, std::size_t nets);

  std::uint64_t first_time() const { return first_time_; }
  const std::vector<std::uint64_t>& times() const { return times_; }
  /// A digit for each bit of each net, and eight bytes for a real.
  std::string first_values() const;

  /// Where a net's chain is. It is empty if the net does not change, and nets may share one.
  Extent chain_of(std::uint32_t net) const { return chains_[net]; }
  std::string read_chain(Extent chain) const;

 private:
  void read_front();
  /// Takes `size` bytes off the end of what has not been read.
  std::string take_last(std::uint64_t size);
  void read_times();
  void read_index(bool compact);

  const Archive& archive_;
  Extent unread_;
  std::uint64_t first_time_ = 0;
  Extent first_values_;
  std::uint64_t first_values_size_ = 0;
  Packing packing_ = Packing::deflate;
  std::vector<std::uint64_t> times_;
  std::vector<Extent> chains_;
};

}  // namespace veriflash::fst
