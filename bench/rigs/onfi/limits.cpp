#include "rigs/onfi/limits.hpp"

#include <algorithm>
#include <vector>

namespace veriflash::bench {

LeastTimes least_times(const OnfiBoard& board, const onfi::Organisation& offers,
                       std::span<const PagesInBlock> work) {
  const nand::Part& part = board.part();
  const nand::AcTable ac = board.ac();
  const auto busy = [&](BusyTime time) { return expected_busy(time, board.chip_options()); };
  const Time tR = busy(part.busy.tR), tRCBSY = busy(part.busy.tRCBSY);
  const Time tPROG = busy(part.busy.tPROG), tDBSY = busy(part.busy.tDBSY);

  // From one cache command to the next. The typical busy time is that of the copy alone, which
  // waits for the array; the maximum includes that wait.
  const auto cache_cycle = [&](Time transfer, Time array, BusyTime time) {
    Options typical = board.chip_options();
    typical.busy = BusyMode::typical;
    const Time copied = std::max(array - transfer, Time()) + expected_busy(time, typical);
    const Time longest = expected_busy({time.maximum, time.maximum}, typical);
    return transfer + std::max(std::min(copied, longest), busy(time));
  };

  const std::int64_t data_cycles =
      offers.ecc.bits != 0 ? part.columns() : part.geometry.page_bytes / part.word_bytes();
  const std::int64_t command_cycles = 2 + nand::kColumnCycles + part.row_cycles;
  const Time load = ac.tWC * (command_cycles + data_cycles);
  const Time unload = ac.tRC * data_cycles;

  std::vector<std::vector<std::int64_t>> pages(offers.dies,
                                               std::vector<std::int64_t>(offers.planes));
  std::int64_t all_pages = 0;
  for (const auto [block, count] : work) {
    const unsigned die = part.die_of(block * part.geometry.pages_per_block) % offers.dies;
    pages[die][block % offers.planes] += count;
    all_pages += count;
  }

  // The bus carries every page, and each die has its own sequence to go through.
  LeastTimes least{load * all_pages + tPROG, tR + unload * all_pages};
  std::erase_if(pages, [](const auto& planes) { return *std::ranges::max_element(planes) == 0; });
  for (const std::vector<std::int64_t>& planes : pages) {
    const std::int64_t steps = *std::ranges::max_element(planes);
    Time program = tPROG;
    std::int64_t count = 0;
    for (std::int64_t step = 0; step < steps; ++step) {
      const std::int64_t loads = std::ranges::count_if(planes, [&](auto n) { return n > step; });
      const Time loading = load * loads + tDBSY * (loads - 1);
      if (step == 0) {
        program += loading;
      } else {
        program +=
            offers.cache_program ? cache_cycle(loading, tPROG, part.busy.tCBSY) : tPROG + loading;
      }
      count += loads;
    }
    least.program = std::max(least.program, program);

    Time read = (tR + unload) * count;
    if (offers.cache_read) {
      read = std::min(
          read, tR + tRCBSY + unload + cache_cycle(unload, tR, part.busy.tRCBSY) * (count - 1));
    }
    least.read = std::max(least.read, read);
  }
  return least;
}

}  // namespace veriflash::bench
