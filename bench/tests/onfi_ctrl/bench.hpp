// A board with its driver started, and what the tests of vf_onfi_ctrl share.
#pragma once

#include <string>
#include <vector>

#include "drivers/onfi/commands.hpp"
#include "drivers/onfi/failure.hpp"
#include "drivers/onfi/regs.hpp"
#include "drivers/onfi/volume.hpp"
#include "harness/trial.hpp"
#include "rigs/onfi/board.hpp"
#include "support/catch.hpp"

namespace veriflash::test {

using namespace onfi;
using namespace onfi_regs;
using namespace std::chrono_literals;
using bench::OnfiBoard;
using bench::RigOptions;
using Data = std::vector<std::uint8_t>;
using Blocks = std::set<std::uint32_t>;
using Names = std::vector<std::string>;
// Unlike empty(), a comparison with these shows what there was.
inline const Blocks kNoBlocks;
inline const Names kNoNames;

constexpr const char* kLF = "MX30LF1G18AC";
constexpr const char* kUF = "MX30UF4G18AC";
constexpr const char* kUF16 = "MX30UF4G16AC";
constexpr const char* kAD = "MX60LF8G28AD";
#define ANY_PART GENERATE(kLF, kUF, kUF16, kAD)

inline RigOptions on(const std::string& part, Names settings = {}, std::uint32_t mhz = 100) {
  return {.part = part, .clock_hz = mhz * 1'000'000, .settings = std::move(settings)};
}

inline Data some_data(std::size_t size, std::uint64_t seed = 1) {
  Random random(seed, "test data");
  return bench::random_bytes(random, size);
}

/// The rules that the chip has seen broken, as errors or warnings.
inline Names broken_rules(OnfiBoard& board, const std::string& chip = "flash") {
  board.run_for(1_us);
  std::set<std::string> rules;
  for (const Finding& finding : board.chip(chip).findings()) rules.insert(finding.rule);
  return {rules.begin(), rules.end()};
}

inline std::string messages(OnfiBoard& board) {
  std::string text;
  for (const Finding& finding : board.chip().findings()) text += finding.message + "\n";
  return text;
}

inline void check_clean(OnfiBoard& board) {
  const Names rules = broken_rules(board);
  INFO(messages(board));
  CHECK(rules == kNoNames);
}

template <typename Work>
std::optional<Failure::Cause> failure_of(Work work) {
  try {
    work();
  } catch (const Failure& failure) {
    return failure.cause();
  }
  return std::nullopt;
}

struct Bench {
  explicit Bench(const RigOptions& options, bool protection = false)
      : board(options, protection), bus(board), nand(bus, board.driver_config()) {}

  std::uint32_t page_bytes() const { return nand.parameters().page_bytes; }
  std::uint32_t raw_bytes() const { return page_bytes() + nand.parameters().spare_bytes; }
  std::size_t block_bytes() const { return std::size_t{64} * page_bytes(); }
  Transfer raw() const { return {.wide = nand.organisation().wide}; }
  /// Starts an operation that the test spells out itself.
  Bus& begin() { return nand.begin(10ms); }

  // Through the back door.
  Data stored(std::uint32_t page, std::size_t size, std::uint32_t column = 0) const {
    return board.chip().read(std::uint64_t{page} * raw_bytes() + column, size);
  }
  void store(std::uint32_t page, const Data& bytes) const {
    board.chip().write(std::uint64_t{page} * raw_bytes(), bytes);
  }

  /// Programs so many pages of each block, with one call, and reads them back with another.
  ReadReport round_trip(const std::vector<std::pair<std::uint32_t, unsigned>>& pages_by_block) {
    std::vector<Data> data, back;
    std::vector<std::uint32_t> blocks;
    std::vector<Extent<Bytes>> writes;
    std::vector<Extent<Buffer>> reads;
    for (const auto& [block, pages] : pages_by_block) {
      blocks.push_back(block);
      writes.push_back({block, data.emplace_back(some_data(pages * page_bytes(), block))});
      reads.push_back({block, back.emplace_back(pages * page_bytes())});
    }
    // Outside CHECK, which would catch a Failure that the caller waits for.
    Blocks failed = erase_blocks(nand, blocks);
    failed.merge(program_blocks(nand, writes));
    CHECK(failed == kNoBlocks);
    ReadReport report = read_blocks(nand, reads);
    CHECK((back == data));
    return report;
  }

  OnfiBoard board;
  Bus bus;
  Nand nand;
};

}  // namespace veriflash::test
