#include "rigs/onfi/scenario.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "core/text.hpp"
#include "drivers/onfi/bulk.hpp"
#include "drivers/onfi/commands.hpp"
#include "drivers/onfi/failure.hpp"
#include "rigs/onfi/board.hpp"
#include "rigs/onfi/scoreboard.hpp"

namespace veriflash::bench {
namespace {

using namespace onfi;
using Blocks = std::vector<std::uint32_t>;

// A seed ends when its data has taken about so many clocks, or after so many operations.
constexpr std::uint64_t kClockBudget = 150'000;
constexpr unsigned kMostOperations = 40;
constexpr std::uint32_t kMostPages = 3;  // Of a block in one go: a first, a middle and a last.
constexpr std::uint32_t kStepBytes = 512;
constexpr std::uint8_t kOtpFeature = 0x90, kReadUniqueId = 0xED;

class OnfiScenario {
 public:
  OnfiScenario(Trial& trial, bool protection)
      : trial_(trial), board_(trial.options(), protection), unlocks_(protection) {
    // Safe timing holds for the datasheet, but not for every ONFI mode that the user may impose.
    if (random_.chance(0.2) && board_.chip_options().timing == TimingMode::datasheet)
      config_.ac.reset();
    boot();
    chip_ = nand_->parameters();
    scoreboard_.emplace(chip_, nand_->organisation().ecc.bits, faults_);
    choose_blocks();
  }

  void run() {
    for (unsigned i = 0; i < kMostOperations && clocks_spent() < kClockBudget; ++i) run_operation();
    read_some();
  }

 private:
  using S = OnfiScenario;

  // ---- Choices ----------------------------------------------------------------------------------

  void run_operation() {
    trial_.run_one_of(*this, {{&S::erase_some, 3},
                              {&S::program_some, 5},
                              {&S::read_some, 6},
                              {&S::program_columns, 6},
                              {&S::read_columns, 6},
                              {&S::use_otp, 2},
                              {&S::read_identity, 1},
                              {&S::inject_flips, 4},
                              {&S::inject_failure, 2},
                              {&S::hang, 1},
                              {&S::interrupt_program, 2},
                              {&S::interrupt, 3},
                              {&S::reset_controller, 1}});
  }

  // Neighbours at the start, across the middle (where two dies meet) and at the end of the chip.
  void choose_blocks() {
    const std::uint32_t middle = chip_.blocks() / 2;
    const std::set<std::uint32_t> places = {
        0, 1, middle - 1, middle, middle + 1, chip_.blocks() - 1, below(chip_.blocks())};
    for (const std::uint32_t block : places) {
      if (block < chip_.blocks() && !nand_->is_bad(block)) blocks_.push_back(block);
    }
    expect(!blocks_.empty(), "no good block to work on");
  }

  std::uint32_t below(std::uint64_t bound) { return random_.below(bound); }
  std::uint32_t any_block() { return blocks_[below(blocks_.size())]; }
  std::uint32_t first_page(std::uint32_t block) const { return block * chip_.pages_per_block; }
  std::uint32_t few_pages() { return 1 + below(std::min(kMostPages, chip_.pages_per_block)); }

  Blocks some_blocks() {
    Blocks blocks;
    for (unsigned tries = 1 + below(4); tries > 0; --tries) {
      const std::uint32_t block = any_block();
      if (std::ranges::count(blocks, block) == 0) blocks.push_back(block);
    }
    return blocks;
  }

  struct Columns {
    std::uint32_t first, size;
  };

  // Short runs, often at the ends of the page, where the column counter has its edges.
  Columns some_columns() {
    const std::uint32_t word = nand_->organisation().wide ? 2 : 1;
    const std::uint32_t words = (chip_.page_bytes + chip_.spare_bytes) / word;
    const std::uint32_t size = 1 + below(random_.chance(0.5) ? 4 : 200);
    const auto first =
        trial_.choose<std::uint32_t>({{0, 1}, {words - size, 1}, {below(words - size + 1), 2}});
    return {first * word, size * word};
  }

  Transfer raw() const { return {.wide = nand_->organisation().wide}; }

  std::uint64_t clocks_spent() const {
    return board_.bytes_moved() * (nand_->counts().rp + nand_->counts().reh);
  }

  // ---- Ordinary work ----------------------------------------------------------------------------

  void boot() {
    bus_.emplace(board_);
    nand_.emplace(*bus_, config_);
    constexpr std::uint8_t kProtectionFeature = 0xA0;
    if (unlocks_) nand_->set_feature(kProtectionFeature, 0);
  }

  void erase(const Blocks& blocks) {
    trial_.count("erase");
    for (const std::uint32_t block : blocks) scoreboard_->invalidate_block(block);
    const std::set<std::uint32_t> failed = erase_blocks(*nand_, blocks);
    for (const std::uint32_t block : blocks) {
      expect(failed.contains(block) == faults_.erase_fails(block),
             format("the erase of block {} has the wrong status", block));
      if (!failed.contains(block)) scoreboard_->erased(block);
    }
  }

  void erase_some() { erase(some_blocks()); }

  void program_some() {
    Blocks blocks = some_blocks();
    Blocks used = blocks;
    std::erase_if(used, [&](auto b) {
      return scoreboard_->block_known(b) && scoreboard_->next_page(b) == 0;
    });
    if (!used.empty()) erase(used);
    std::erase_if(blocks, [&](auto block) { return !scoreboard_->block_known(block); });

    trial_.count("program with ECC");
    std::vector<Data> data;
    std::vector<Extent<Bytes>> extents;
    data.reserve(blocks.size());
    for (const std::uint32_t block : blocks) {
      data.push_back(trial_.bytes(std::size_t{few_pages()} * chip_.page_bytes));
      extents.push_back({block, data.back()});
      scoreboard_->invalidate_block(block);
    }
    const std::set<std::uint32_t> failed = program_blocks(*nand_, extents);
    for (const auto& [block, bytes] : extents) {
      const std::uint32_t first = first_page(block), pages = bytes.size() / chip_.page_bytes;
      const bool fails = faults_.program_fails(first, pages);
      expect(failed.contains(block) == fails, format("block {} has the wrong status", block));
      if (fails) continue;
      scoreboard_->erased(block);
      for (std::uint32_t page = 0; page < pages; ++page) {
        scoreboard_->programmed_with_ecc(first + page,
                                         bytes.subspan(page * chip_.page_bytes, chip_.page_bytes));
      }
    }
  }

  void read_some() {
    trial_.count("read with ECC");
    const Blocks blocks = some_blocks();
    std::vector<Data> data;
    std::vector<Extent<Buffer>> extents;
    data.reserve(blocks.size());
    for (const std::uint32_t block : blocks) {
      data.emplace_back(std::size_t{std::min(few_pages(), scoreboard_->ecc_pages(block))} *
                        chip_.page_bytes);
      extents.push_back({block, data.back()});
    }
    const ReadReport report = read_blocks(*nand_, extents);

    std::uint64_t corrected = 0;
    for (const auto& [block, bytes] : extents) {
      for (std::uint32_t i = 0; i < bytes.size() / chip_.page_bytes; ++i) {
        const std::uint32_t page = first_page(block) + i;
        const auto flips = faults_.flips(page);
        const std::size_t curable =
            std::ranges::count_if(flips, [](BitFlip flip) { return flip.special_read != 0; });
        const bool lost = flips.size() - curable > nand_->organisation().ecc.bits;
        expect(std::ranges::count(report.uncorrectable_pages, page) == (lost ? 1 : 0) &&
                   std::ranges::count(report.recovered_pages, page) == (curable > 0 ? 1 : 0),
               format("page {} with {} flips has the wrong verdict", page, flips.size()));
        if (lost) continue;
        scoreboard_->check_corrected(page, bytes.subspan(i * chip_.page_bytes, chip_.page_bytes));
        corrected += flips.size() - curable;
      }
    }
    expect(report.corrected_bits == corrected,
           format("{} bits were corrected, but {} had flipped", report.corrected_bits, corrected));
  }

  // The last page again, one soon after it, or the block's very last.
  std::optional<std::uint32_t> page_to_program() {
    const std::uint32_t block = any_block();
    const std::uint32_t next = scoreboard_->next_page(block), last = chip_.pages_per_block - 1;
    const std::uint32_t again = std::max(next, 1U) - 1, soon = std::min(next + below(3), last);
    const std::uint32_t page =
        first_page(block) + trial_.choose<std::uint32_t>({{again, 3}, {soon, 4}, {last, 1}});
    if (!scoreboard_->may_program(page) || faults_.program_fails(page)) return std::nullopt;
    return page;
  }

  // With random data in, and CE# raised in between.
  void program_columns() {
    const std::optional<std::uint32_t> page = page_to_program();
    if (!page) return;
    trial_.count("partial program");
    Data cache(chip_.page_bytes + chip_.spare_bytes, 0xFF);
    std::vector<Data> pieces(1 + below(3));
    nand_->begin(chip_.max_program).protect(false);
    for (Data& piece : pieces) {
      const Columns columns = some_columns();
      piece = trial_.bytes(columns.size);
      std::ranges::copy(piece, cache.begin() + columns.first);
      const bool first = &piece == &pieces.front();
      bus_->command(first ? kProgram : kProgramColumn);
      first ? nand_->send_address(*page, columns.first) : nand_->send_column(columns.first);
      maybe_deselect();
      bus_->write({piece}, raw());
    }
    bus_->command(kProgramConfirm).wait_ready().protect(true).finish();
    expect(nand_->status(*page) == (kReady | kArrayReady),
           "a partial program has the wrong status");
    scoreboard_->programmed_raw(*page, 0, cache, /*partly=*/false);
  }

  // With random data out, and R/B# or the status to tell when the page is there.
  void read_columns() {
    const std::uint32_t block = any_block();
    if (!scoreboard_->block_known(block)) return;
    trial_.count("partial read");
    const std::uint32_t page =
        first_page(block) + below(std::max(scoreboard_->next_page(block), 1U));
    const bool polls = random_.chance(0.3);
    std::vector<std::pair<Columns, Data>> pieces(1 + below(3));
    nand_->begin(chip_.max_read);
    for (auto& [columns, bytes] : pieces) {
      columns = some_columns();
      bytes.resize(columns.size);
      if (&columns == &pieces.front().first) {
        bus_->command(kRead);
        nand_->send_address(page, columns.first).command(kReadConfirm);
        polls ? bus_->command(kStatus).poll(kReady).command(kRead) : bus_->wait_ready();
      } else {
        bus_->command(kReadColumn);
        nand_->send_column(columns.first).command(kReadColumnConfirm);
      }
      maybe_deselect();
      bus_->read({bytes}, raw());
    }
    bus_->finish();
    if (polls) nand_->next_status();
    for (const auto& [columns, bytes] : pieces) scoreboard_->check_raw(page, columns.first, bytes);
  }

  void maybe_deselect() {
    if (random_.chance(0.3)) bus_->deselect(0).select(0);
  }

  void use_otp() {
    const std::uint32_t page = board_.part().otp.first_row + otp_pages_used_;
    if (page > board_.part().otp.last_row) return;
    trial_.count("OTP");
    ++otp_pages_used_;
    const Columns columns = some_columns();
    const Data bytes = trial_.bytes(columns.size);
    Data back(columns.size);
    nand_->set_feature(kOtpFeature, 1);
    expect(nand_->get_feature(kOtpFeature) == 1, "feature 90h does not read back");
    expect(nand_->program_raw(page, columns.first, bytes), "an OTP program failed");
    nand_->read_raw(page, columns.first, back);
    expect(back == bytes, "the OTP area does not read back");
    nand_->set_feature(kOtpFeature, 0);
  }

  void read_identity() {
    trial_.count("IDs");
    std::array<std::uint8_t, 5> id{};
    std::array<std::uint8_t, 32> unique{};
    nand_->begin(chip_.max_read).command(kReadId).address(0).read({id});
    bus_->command(kReadUniqueId).address(0).wait_ready().read({unique}).finish();
    expect(id == nand_->id(), "the ID at full speed is not the one in mode 0");
    for (std::size_t i = 0; i < 16; ++i) {
      expect((unique[i] ^ unique[i + 16]) == 0xFF, "the unique ID lacks its complement");
    }
  }

  // ---- Faults -----------------------------------------------------------------------------------

  void inject_flips() {
    const std::uint32_t block = any_block();
    const std::uint32_t page = first_page(block) + few_pages() - 1;
    const Organisation& organisation = nand_->organisation();
    if (organisation.ecc.bits == 0 || !faults_.flips(page).empty()) return;
    // Some sets of t + 1 errors look like t others. Whether one does depends only on the places
    // within the step, so the excess always lies at places that the code is known to refuse.
    const bool excess = random_.chance(0.3);
    const unsigned count = excess ? organisation.ecc.bits + 1 : 1 + below(organisation.ecc.bits);
    const unsigned cure = excess ? below(organisation.special_reads + 1) : 0;
    const std::uint32_t step = below(chip_.page_bytes / kStepBytes) * kStepBytes;
    trial_.count(!excess     ? "correctable flips"
                 : cure != 0 ? "flips for special read"
                             : "too many flips");
    for (unsigned i = 0; i < count; ++i) {
      const std::uint32_t column =
          step + (excess ? i : i * (kStepBytes / count) + below(kStepBytes / count));
      faults_.flip(page, {column, excess ? 0 : below(8), i > 0 ? cure : 0});
    }
  }

  void inject_failure() {
    const std::uint32_t block = any_block();
    if (random_.chance(0.5)) {
      trial_.count("erase failure");
      faults_.fail_erase(block);
      erase({block});
    } else {
      trial_.count("program failure");
      faults_.fail_program(first_page(block) + few_pages() - 1);
    }
  }

  void hang() {
    trial_.count("never ready");
    board_.chip().inject("hang=erase");
    try {
      erase({any_block()});
    } catch (const Failure& failure) {
      if (failure.cause() != Failure::Cause::timeout) throw;
      nand_->reset();
      return;
    }
    throw Mismatch("a chip that never gets ready gave no timeout");
  }

  // FFh or a power cut at some point of a program. Only the bits that it was to clear may differ.
  void interrupt_program() {
    const std::optional<std::uint32_t> page = page_to_program();
    if (!page) return;
    const bool cut = random_.chance(0.5);
    trial_.count(cut ? "power cut in a program" : "FFh in a program");
    const Columns columns = some_columns();
    const Data bytes = trial_.bytes(columns.size);
    nand_->begin(chip_.max_program).protect(false).command(kProgram);
    nand_->send_address(*page, columns.first)
        .write({bytes}, raw())
        .command(kProgramConfirm)
        .finish();
    board_.run_for(1_us + part_of(chip_.max_program));
    if (cut) {
      board_.cycle_power();
      boot();
    } else {
      nand_->reset();
    }
    scoreboard_->programmed_raw(*page, columns.first, bytes, /*partly=*/true);
    Data back(columns.size);
    nand_->read_raw(*page, columns.first, back);
    scoreboard_->check_raw(*page, columns.first, back);
    scoreboard_->invalidate_block(*page / chip_.pages_per_block);
  }

  // Firmware stops anywhere in a large operation, and starts again with or without a power cycle.
  void interrupt() {
    const Time after = part_of(random_.chance(0.3) ? chip_.max_erase : chip_.max_program);
    const auto work = [&] {
      trial_.run_one_of(*this, {{&S::erase_some, 1}, {&S::program_some, 2}, {&S::read_some, 2}});
    };
    if (board_.attempt(after, work)) return;
    const bool cut = random_.chance(0.5);
    trial_.count(cut ? "power cut" : "abort");
    if (cut) board_.cycle_power();
    boot();
  }

  void reset_controller() {
    trial_.count("controller reset");
    board_.run_for(1_us);  // A reset keeps no hold time.
    board_.reset(1 + below(4));
    boot();
  }

  Time part_of(std::chrono::microseconds longest) {
    const double ns =
        static_cast<double>(longest.count()) * 1000 * board_.chip_options().busy_scale;
    return 1_ns * (1 + below(static_cast<std::uint64_t>(ns) + 1));
  }

  Trial& trial_;
  Random& random_ = trial_.random();
  OnfiBoard board_;
  InjectedFaults faults_{board_.chip()};
  Config config_ = board_.driver_config();
  bool unlocks_;
  std::optional<Bus> bus_;
  std::optional<Nand> nand_;
  ParameterPage chip_;
  std::optional<OnfiScoreboard> scoreboard_;
  Blocks blocks_;
  std::uint32_t otp_pages_used_ = 0;
};

}  // namespace

void regress_onfi(const PartFile& part, Trial& trial) {
  const nand::Part facts = nand::read_part(part);
  if (trial.random().chance(0.3) && facts.geometry.max_bad_blocks > 0) {
    trial.set(format("bad_blocks={}", facts.geometry.blocks - 1));
  }
  const bool protection = trial.random().chance(0.2) && facts.features.block_protection;
  OnfiScenario(trial, protection).run();
}

}  // namespace veriflash::bench
