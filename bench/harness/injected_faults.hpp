// Injects faults through a chip's back door, and remembers them for the scoreboard.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <vector>

#include "core/text.hpp"
#include "veriflash/chip.hpp"

namespace veriflash::bench {

struct BitFlip {
  std::uint32_t column = 0;
  unsigned bit = 0;
  unsigned special_read = 0;  ///< If not 0, the special read mode that cures it.
};

/// On NOR, a block is a sector and a page is a write buffer.
class InjectedFaults {
 public:
  explicit InjectedFaults(Chip& chip) : chip_(chip) {}

  void fail_erase(std::uint32_t block) {
    chip_.inject(format("erase_fail={}", block));
    failing_blocks_.insert(block);
  }
  void fail_program(std::uint32_t first, std::uint32_t pages = 1) {
    chip_.inject(format("program_fail={}-{}", first, first + pages - 1));
    for (std::uint32_t i = 0; i < pages; ++i) failing_pages_.insert(first + i);
  }
  void flip(std::uint32_t page, BitFlip flip) {
    chip_.inject(format("flips={}:{}:{}{}", page, flip.column, flip.bit,
                        flip.special_read != 0 ? format("@{}", flip.special_read) : ""));
    flips_[page].push_back(flip);
  }
  /// The chip has put a sound block in the place of this one.
  void remap(std::uint32_t block, std::uint32_t pages_per_block) {
    failing_blocks_.erase(block);
    std::erase_if(failing_pages_, [&](auto page) { return page / pages_per_block == block; });
    std::erase_if(flips_, [&](const auto& at) { return at.first / pages_per_block == block; });
  }

  bool erase_fails(std::uint32_t block) const { return failing_blocks_.contains(block); }
  bool any_erase_fails() const { return !failing_blocks_.empty(); }
  bool program_fails(std::uint32_t first, std::uint32_t pages = 1) const {
    return failing_pages_.lower_bound(first) != failing_pages_.lower_bound(first + pages);
  }
  std::span<const BitFlip> flips(std::uint32_t page) const {
    return flips_.contains(page) ? flips_.at(page) : std::span<const BitFlip>();
  }

 private:
  Chip& chip_;
  std::set<std::uint32_t> failing_blocks_, failing_pages_;
  std::map<std::uint32_t, std::vector<BitFlip>> flips_;
};

}  // namespace veriflash::bench
