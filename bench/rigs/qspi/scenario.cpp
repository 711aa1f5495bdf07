// A random mix of operations, faults and interruptions on a few pages around a block boundary, so
// that operations keep meeting each other's results.
#include "rigs/qspi/scenario.hpp"

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "rigs/qspi/board.hpp"
#include "rigs/qspi/scoreboard.hpp"

namespace veriflash::bench {
namespace {

using qspi::Feature;
using qspi::Op;
using qspi::Status;
namespace op = qspi::op;

class QspiScenario {
 public:
  QspiScenario(spinand::Part part, Trial& trial, bool clk90)
      : trial_(trial), part_(std::move(part)), board_(trial.options(), clk90) {}

  void run() {
    draw_faults();
    boot();
    // Fewer operations where each takes more clocks, so that all seeds cost about the same.
    const unsigned clocks_per_byte = 8 / config_.lanes * (bus_.bus().divider + 1);
    for (unsigned count = 0; count < 5 + 40 / clocks_per_byte; ++count) {
      random_.chance(0.06) ? interrupt() : run_operation();
    }
    trial_.count("last look");
    read_pages(first_row() + kRows / 2 - 1, 2, 0);
  }

 private:
  static constexpr std::uint32_t kRows = 6;  // Half in block_, half in the next.

  // ---- Setting up ----

  qspi::SpiNandConfig draw_config() {
    qspi::SpiNandConfig config = board_.driver_config();
    config.lanes = trial_.choose<unsigned>({{4, 6}, {2, 1}, {1, 1}});
    config.mode3 = random_.chance(0.5);
    config.continuous_read = random_.chance(0.8);
    return config;
  }

  // Block 0 is never bad, and the highest blocks use every address bit.
  std::uint32_t draw_block() {
    const std::uint32_t last = geometry_.blocks - 3;
    return random_.chance(0.2) ? last : random_.between(1, last);
  }

  void draw_faults() {
    has_bad_block_ = random_.chance(0.3);
    if (has_bad_block_) board_.chip().inject(format("bad_blocks={}", block_ + 2));
    if (random_.chance(0.15)) faults_.fail_erase(any_block());
    if (random_.chance(0.15)) faults_.fail_program(any_row());
    for (std::uint32_t row = first_row(); row < first_row() + kRows; ++row) {
      if (!random_.chance(0.2)) continue;
      const std::uint32_t column = random_.below(part_.ecc.segments) * part_.ecc.main_bytes;
      const unsigned count = random_.between(1, part_.ecc.bits + 1);
      for (unsigned flip = 0; flip < count; ++flip) {
        faults_.flip(row, {column + 7 * flip, static_cast<unsigned>(random_.below(8))});
      }
    }
  }

  void boot() {
    trial_.count("init");
    expect_result(nand_.init());
    expect(nand_.parameters().blocks() == geometry_.blocks, "the parameter page has another size");
  }

  // ---- Operations ----

  void run_operation() {
    using S = QspiScenario;
    trial_.run_one_of(*this, {{&S::erase, 3},
                              {&S::program_page, 6},
                              {&S::program_segment, 4},
                              {&S::read_part_of_page, 4},
                              {&S::read_several, 4},
                              {&S::read_by_any_opcode, 3},
                              {&S::read_cache_random, 2},
                              {&S::copy_back, 2},
                              {&S::check_marks, 1},
                              {&S::use_otp, 1},
                              {&S::try_locked, 1},
                              {&S::link_block, 1},
                              {&S::change_resting_levels, 1},
                              {&S::hang, 1}});
  }

  void erase() {
    trial_.count("erase");
    const std::uint32_t block = any_block();
    scoreboard_.invalidate_block(block);
    const bool fails = faults_.erase_fails(block);
    expect_result(nand_.erase(block), fails ? Status::erase_failed : Status::ok);
    if (!fails) scoreboard_.erased(block);
  }

  void program_page() {
    const std::uint32_t row = any_row();
    if (!scoreboard_.may_program(row)) return;
    trial_.count("program page");
    Data data = trial_.bytes(geometry_.raw_page_bytes());
    // The bad-block mark and the places where the chip may keep its parity stay FFh.
    const std::uint32_t share = part_.ecc.spare_bytes;
    for (std::uint32_t i = 0; i < geometry_.spare_bytes; ++i) {
      if (i % share < 2 || i % share >= share - part_.ecc.parity_bytes)
        data[geometry_.page_bytes + i] = 0xFF;
    }
    program(row, 0, data);
  }

  void program_segment() {
    const std::uint32_t row = any_row();
    const std::uint32_t segment = random_.below(part_.ecc.segments);
    if (!scoreboard_.may_program(row, 1U << segment)) return;
    trial_.count("program segment");
    const std::uint32_t offset = random_.below(part_.ecc.main_bytes);
    const Data data = trial_.bytes(random_.between(1, part_.ecc.main_bytes - offset));
    program(row, segment * part_.ecc.main_bytes + offset, data);
  }

  void program(std::uint32_t row, std::uint32_t column, const Data& data) {
    scoreboard_.invalidate_page(row);
    const bool fails = faults_.program_fails(row);
    expect_result(nand_.program_page(row, column, data),
                  fails ? Status::program_failed : Status::ok);
    if (!fails) scoreboard_.programmed_with_ecc(row, column, data);
  }

  void read_part_of_page() {
    trial_.count("page read");
    const std::uint32_t row = any_row();
    const std::uint32_t column = random_.below(geometry_.raw_page_bytes());
    Data data(random_.between(1, geometry_.raw_page_bytes() - column));
    scoreboard_.check_ecc(row, 1, nand_.read_page(row, column, data));
    scoreboard_.check_data(row, column, data);
  }

  void read_several() {
    const std::uint32_t pages = random_.between(2, 3);
    const std::uint32_t row = first_row() + random_.below(kRows - pages + 1);
    trial_.count(nand_.reads_continuously() ? "continuous read" : "cache read");
    read_pages(row, pages, random_.chance(0.3) ? random_.below(geometry_.page_bytes) : 0);
  }

  void read_pages(std::uint32_t row, std::uint32_t pages, std::uint32_t bytes_short) {
    Data data(pages * geometry_.page_bytes - bytes_short);
    scoreboard_.check_ecc(row, pages, nand_.read(row, data));
    for (DataView rest = data; !rest.empty(); ++row) {
      const auto page = rest.first(std::min<std::size_t>(rest.size(), geometry_.page_bytes));
      scoreboard_.check_data(row, 0, page);
      rest = rest.subspan(page.size());
    }
  }

  void read_by_any_opcode() {
    trial_.count("read by any opcode");
    const std::uint32_t row = any_row();
    fetch(row);
    check_cache(row);
  }

  void read_cache_random() {
    trial_.count("random cache read");
    const std::uint32_t first = any_row();
    const std::uint32_t second = any_row();
    fetch(first);
    command_and_wait(op::with_row(0x30, second));
    check_cache(first);
    command_and_wait(op::kCacheEnd);
    check_cache(second);
  }

  void copy_back() {
    const std::uint32_t from = any_row();
    const std::uint32_t to = any_row();
    if (!scoreboard_.readable(from) || !scoreboard_.may_program(to) || faults_.program_fails(to))
      return;
    trial_.count("copy-back");
    const Data patch = trial_.bytes(random_.between(1, 32));
    const std::uint32_t column = random_.below(geometry_.page_bytes - patch.size());
    Data data = scoreboard_.content(from);
    std::ranges::copy(patch, data.begin() + column);

    Op load = op::program_load(column, random_.chance(0.5) ? config_.lanes : 1);
    load.opcode = load.data_lanes == 4 ? 0x34 : 0x84;
    fetch(from);
    scoreboard_.invalidate_page(to);
    expect_result(bus_.command(op::kWriteEnable));
    expect_result(bus_.write(load, patch));
    expect((command_and_wait(op::program_execute(to)) & qspi::kPFail) == 0, "a copy-back failed");
    scoreboard_.programmed_with_ecc(to, 0, data);
  }

  void check_marks() {
    const std::uint32_t block = block_ + random_.below(3);
    const std::uint32_t row = scoreboard_.first_page(block);
    if (!scoreboard_.known(row) || !scoreboard_.known(row + 1)) return;
    trial_.count("bad-block check");
    const qspi::BlockCheck check = nand_.check_block(block);
    expect_result(check.status);
    expect(check.bad == (has_bad_block_ && block == block_ + 2),
           format("block {} has the wrong mark", block));
  }

  void use_otp() {
    if (otp_row_ > part_.otp.last_row) return;
    trial_.count("OTP program and read");
    const std::uint32_t row = otp_row_++;
    const Data data = trial_.bytes(random_.between(1, 64));
    Data back(data.size());
    fetch(any_row());
    const std::uint8_t configuration =
        bus_.read_byte(op::get_feature(Feature::configuration)).value;
    set_feature(Feature::configuration, configuration | qspi::kOtpEn);
    expect_result(bus_.command(op::kWriteEnable));
    expect_result(bus_.write(op::program_load(0, config_.lanes), data));
    command_and_wait(op::program_execute(row));
    command_and_wait(op::page_read(row));
    expect_result(bus_.read(op::read_from_cache(0, config_.lanes), back));
    set_feature(Feature::configuration, configuration);
    expect(back == data, format("OTP row {} reads wrong", row));
  }

  // The scoreboard is not told, so later reads show that nothing changed.
  void try_locked() {
    trial_.count("erase of a locked block");
    set_feature(Feature::protection, qspi::kBlockProtect);
    expect_result(bus_.command(op::kWriteEnable));
    const std::uint8_t status = command_and_wait(op::block_erase(any_row()));
    set_feature(Feature::protection, 0);
    expect((status & qspi::kEFail) != 0, "the erase of a locked block did not fail");
  }

  // The pages of the first block then lie in block 0, which is blank and has no faults.
  void link_block() {
    if (part_.links == 0 || linked_ || interrupting_) return;
    trial_.count("bad-block link");
    linked_ = true;
    expect_result(bus_.command(op::kWriteEnable));
    command_and_wait({.opcode = 0xA1, .addr = block_ << 16, .addr_bytes = 4});
    scoreboard_.erased(block_);
    faults_.remap(block_, geometry_.pages_per_block);
  }

  void change_resting_levels() {
    if (interrupting_) return;
    trial_.count("WP# and mode change");
    exercise_resting_levels(bus_);
  }

  void hang() {
    if (hung_ || interrupting_) return;
    trial_.count("chip that never gets ready");
    hung_ = true;
    board_.chip().inject("hang=read");
    Data data(1);
    expect_result(nand_.read_page(any_row(), 0, data).status, Status::timeout);
  }

  // ---- Interruptions: an operation is aborted at a random instant ----

  void interrupt() {
    // From a microsecond to a millisecond, each order of magnitude as likely.
    const Time scale = 1_us * (1 << random_.below(11));
    interrupting_ = true;
    board_.attempt(Time::from_ps(random_.between(1, scale.ps())), [this] {
      while (true) run_operation();
    });
    interrupting_ = false;

    enum Kind { kRestart, kControllerReset, kChipReset, kPowerCut };
    const auto kind = trial_.choose<Kind>(
        {{kRestart, 1}, {kControllerReset, 1}, {kChipReset, 1}, {kPowerCut, 2}});
    if (kind == kRestart) trial_.count("restart of the firmware");
    // A reset in the middle of a frame would rightly be a finding, so the frame is ended first.
    if (kind == kControllerReset) {
      trial_.count("reset of the controller");
      expect_result(bus_.init());
      board_.reset(random_.between(1, 4));
    }
    if (kind == kChipReset) {
      trial_.count("reset of the chip");
      expect_result(bus_.init());
      expect_result(bus_.command(op::kReset));
    }
    if (kind == kPowerCut) {
      trial_.count("power cut");
      board_.set_power(false);
      board_.reset();
      board_.run_for(board_.part().time("ac.tPWD"));
      board_.set_power(true);
    }
    boot();
  }

  // ---- Helpers ----

  // Through the driver, which also leaves ECC on and CONT off for the raw commands that follow.
  void fetch(std::uint32_t row) {
    Data byte(1);
    scoreboard_.check_ecc(row, 1, nand_.read_page(row, 0, byte));
  }

  void check_cache(std::uint32_t row) {
    const std::uint32_t column = random_.below(geometry_.raw_page_bytes());
    const std::array<Op, 6> reads = {{{.opcode = 0x03, .dummy_clocks = 8},
                                      {.opcode = 0x0B, .dummy_clocks = 8},
                                      {.opcode = 0x3B, .dummy_clocks = 8, .data_lanes = 2},
                                      op::read_from_cache(0, 2),
                                      {.opcode = 0x6B, .dummy_clocks = 8, .data_lanes = 4},
                                      op::read_from_cache(0, 4)}};
    Op read = reads.at(random_.below(config_.lanes == 4 ? 6 : 2 * config_.lanes));
    read.addr = column;
    read.addr_bytes = 2;
    Data data(random_.between(1, std::min(geometry_.raw_page_bytes() - column, 200U)));
    expect_result(bus_.read(read, data));
    scoreboard_.check_data(row, column, data);
  }

  std::uint8_t command_and_wait(const Op& command) {
    using namespace std::chrono_literals;
    expect_result(bus_.command(command));
    const Op status = random_.chance(0.5) ? op::get_feature(Feature::status) : Op{.opcode = 0x05};
    const qspi::Byte ready =
        bus_.poll(status, {qspi::kOip | qspi::kCrbsy, 0, 10ms * config_.patience, 20us});
    expect_result(ready.status);
    return ready.value;
  }

  void set_feature(Feature feature, std::uint8_t value) {
    expect_result(bus_.command(op::set_feature(feature, value)));
  }

  std::uint32_t first_row() const { return scoreboard_.first_page(block_ + 1) - kRows / 2; }
  std::uint32_t any_row() { return first_row() + random_.below(kRows); }
  std::uint32_t any_block() { return block_ + random_.below(2); }

  Trial& trial_;
  Random& random_ = trial_.random();
  spinand::Part part_;
  const Geometry& geometry_ = part_.geometry;
  QspiBoard board_;
  InjectedFaults faults_{board_.chip()};
  QspiScoreboard scoreboard_{part_, board_.chip_options().ecc_parity_visible, faults_};
  qspi::SpiNandConfig config_ = draw_config();
  qspi::SpiNand nand_{board_, config_};
  qspi::Controller& bus_ = nand_.controller();
  std::uint32_t block_ = draw_block();
  std::uint32_t otp_row_ = part_.otp.first_row;
  bool has_bad_block_ = false;  // The one after the two in use.
  bool linked_ = false;
  bool hung_ = false;
  bool interrupting_ = false;
};

}  // namespace

void regress_qspi(const PartFile& part, Trial& trial) {
  spinand::Part facts = spinand::read_part(part);
  if (facts.geometry.blocks < 4 || facts.geometry.pages_per_block < 4) {
    fail("regress needs a part with at least 4 blocks of 4 pages");
  }
  QspiScenario(std::move(facts), trial, /*clk90=*/!trial.random().chance(0.2)).run();
}

}  // namespace veriflash::bench
