// Reading. Two dies hide each other's tR altogether; one die hides most of it behind its cache.
#include <algorithm>

#include "drivers/onfi/bulk.hpp"
#include "drivers/onfi/commands.hpp"

namespace veriflash::onfi {
namespace {

struct PageRead {
  std::uint32_t page;
  Buffer bytes;
};

class Reader {
 public:
  explicit Reader(Nand& nand)
      : nand_(nand),
        bus_(nand.begin(nand.parameters().max_read)),
        how_{nand.organisation().wide, nand.organisation().ecc.bits != 0},
        spare_(how_.ecc ? nand.parameters().spare_bytes : 0) {}

  /// The first `rounds` pages of each die.
  void interleaved(const std::vector<std::vector<PageRead>>& dies, std::size_t rounds) {
    for (const auto& pages : dies) start(pages[0], kReadConfirm);
    for (std::size_t round = 0; round < rounds; ++round) {
      for (const auto& pages : dies) {
        poll_die(pages[round].page);
        bus_.command(kRead);
        fetch(pages[round]);
        if (round + 1 < rounds) start(pages[round + 1], kReadConfirm);
      }
    }
  }

  /// Pages of one die.
  void in_sequence(std::span<const PageRead> pages) {
    const bool cached = nand_.organisation().cache_read && pages.size() > 1;
    for (std::size_t i = 0; i < pages.size(); ++i) {
      if (i == 0 || !cached) start(pages[i], kReadConfirm).wait_ready();
      if (cached) {
        if (i + 1 == pages.size()) {
          bus_.command(kReadCacheEnd);
        } else if (pages[i + 1].page == pages[i].page + 1) {
          bus_.command(kReadCache);
        } else {
          start(pages[i + 1], kReadCache);
        }
        bus_.wait_ready();
      }
      fetch(pages[i]);
    }
  }

  /// Adds to `report`, and returns the pages that could not be corrected.
  std::vector<PageRead> finish(ReadReport& report) {
    // A dead bus reads like an erased page, so the chip must show that it is still there.
    if (!fetched_.empty()) poll_die(fetched_.back().page);
    bus_.finish();
    for (; polls_ > 0; --polls_) nand_.next_status();

    std::vector<PageRead> failed;
    if (!how_.ecc) return failed;
    for (const PageRead& read : fetched_) {
      const PageVerdict verdict = bus_.next_verdict();
      if (verdict.failed_steps != 0) {
        failed.push_back(read);
      } else {
        report.corrected_bits += verdict.corrected_bits;
        report.worst_step = std::max(report.worst_step, verdict.worst_step);
      }
    }
    return failed;
  }

 private:
  Bus& start(const PageRead& read, Command confirm) {
    bus_.command(kRead);
    return nand_.send_address(read.page).command(confirm);
  }

  void poll_die(std::uint32_t page) {
    nand_.ask_status(page).poll_slowly(kReady);
    ++polls_;
  }

  void fetch(const PageRead& read) {
    bus_.read({read.bytes, spare_}, how_);
    fetched_.push_back(read);
  }

  Nand& nand_;
  Bus& bus_;
  Transfer how_;
  std::vector<std::uint8_t> spare_;
  std::vector<PageRead> fetched_;
  std::size_t polls_ = 0;
};

bool recover(Nand& nand, const PageRead& read, ReadReport& report) {
  const unsigned modes = nand.organisation().special_reads;
  bool recovered = false;
  for (unsigned mode = 1; mode <= modes && !recovered; ++mode) {
    nand.set_feature(kSpecialRead, mode);
    Reader reader(nand);
    reader.in_sequence({&read, 1});
    recovered = reader.finish(report).empty();
  }
  if (modes > 0) nand.set_feature(kSpecialRead, 0);
  return recovered;
}

}  // namespace

ReadReport read_blocks(Nand& nand, std::span<const Extent<Buffer>> extents) {
  const ParameterPage& p = nand.parameters();
  std::vector<std::vector<PageRead>> dies(p.units);
  for (const auto& [block, bytes] : extents) {
    const std::uint32_t pages = pages_of(nand, block, bytes.size());
    for (std::uint32_t page = 0; page < pages; ++page) {
      dies[block / p.blocks_per_unit].push_back(
          {block * p.pages_per_block + page, bytes.subspan(page * p.page_bytes, p.page_bytes)});
    }
  }
  std::erase_if(dies, [](const auto& pages) { return pages.empty(); });

  std::size_t rounds = 0;
  Reader reader(nand);
  if (dies.size() > 1 && nand.organisation().dies > 1) {
    rounds = SIZE_MAX;
    for (const auto& pages : dies) rounds = std::min(rounds, pages.size());
    reader.interleaved(dies, rounds);
  }
  for (const auto& pages : dies) reader.in_sequence(std::span(pages).subspan(rounds));

  ReadReport report;
  for (const PageRead& read : reader.finish(report)) {
    auto& list = recover(nand, read, report) ? report.recovered_pages : report.uncorrectable_pages;
    list.push_back(read.page);
  }
  std::sort(report.uncorrectable_pages.begin(), report.uncorrectable_pages.end());
  return report;
}

}  // namespace veriflash::onfi
