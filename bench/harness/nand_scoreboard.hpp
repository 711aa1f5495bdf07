// The pages of any NAND: what each must hold, and its programs since the last erase.
#pragma once

#include "core/geometry.hpp"
#include "harness/injected_faults.hpp"
#include "harness/scoreboard.hpp"

namespace veriflash::bench {

class NandScoreboard {
 public:
  struct Program {
    std::uint32_t column = 0;
    std::size_t size = 0;
  };

  NandScoreboard(const Geometry& geometry, const InjectedFaults& faults)
      : geometry_(geometry), faults_(faults) {}

  // Invalidate before an operation, so that its target stays unknown if it fails or is cut short.
  void invalidate_page(std::uint32_t page) { unknown_.insert(page); }
  void invalidate_block(std::uint32_t block) {
    for (auto page = first_page(block); page < first_page(block + 1); ++page) invalidate_page(page);
  }
  void erased(std::uint32_t block) {
    const std::uint32_t first = first_page(block), end = first_page(block + 1);
    array_.erase(address(first), address(end - first));
    unknown_.erase(unknown_.lower_bound(first), unknown_.lower_bound(end));
    programs_.erase(programs_.lower_bound(first), programs_.lower_bound(end));
  }

  bool known(std::uint32_t page) const { return !unknown_.contains(page); }
  std::uint32_t first_page(std::uint32_t block) const { return block * geometry_.pages_per_block; }
  std::span<const Program> programs(std::uint32_t page) const {
    return programs_.contains(page) ? programs_.at(page) : std::span<const Program>();
  }

 protected:
  void programmed(std::uint32_t page, std::uint32_t column, DataView bytes, bool partly = false) {
    const std::uint64_t at = address(page) + column;
    partly ? array_.program_partly(at, bytes) : array_.program(at, bytes);
    unknown_.erase(page);
    programs_[page].push_back({column, bytes.size()});
  }
  std::uint64_t address(std::uint64_t page) const { return page * geometry_.raw_page_bytes(); }

  Geometry geometry_;
  const InjectedFaults& faults_;
  Scoreboard array_;

 private:
  std::set<std::uint32_t> unknown_;
  std::map<std::uint32_t, std::vector<Program>> programs_;
};

}  // namespace veriflash::bench
