// The SPI NAND driver: it learns the chip, and survives or reports each fault.
#include "core/text.hpp"
#include "drivers/qspi/volume.hpp"
#include "qspi_ctrl/bench.hpp"
#include "support/sessions.hpp"

namespace veriflash::test {
namespace {

constexpr std::uint32_t kBlock = kPage * kPagesPerBlock;

std::string flips_in(std::uint32_t row, unsigned count) {
  std::vector<std::string> flips;
  for (unsigned flip = 0; flip < count; ++flip) flips.push_back(format("{}:{}:3", row, 600 + flip));
  return "flips=" + join(flips, ",");
}

// Passes everything on to a board. A test overrides what it wants to break.
class FaultyPort : public Port {
 public:
  explicit FaultyPort(bench::QspiBoard& board) : board_(board) {}

  std::uint32_t clock_hz() const override { return board_.clock_hz(); }
  std::uint32_t read(std::uint32_t offset) override { return board_.read(offset); }
  bool write(std::uint32_t offset, std::uint32_t value) override {
    return board_.write(offset, value);
  }
  void send(std::span<const std::uint8_t> bytes) override {
    board_.send(stalled ? bytes.first(1) : bytes);
  }
  void receive(std::span<std::uint8_t> bytes) override {
    received_ = bytes;
    board_.receive(stalled ? bytes.first(1) : bytes);
  }
  bool wait_streams(Duration timeout) override {
    const bool done = board_.wait_streams(timeout);
    if (damage && !received_.empty()) damage(std::exchange(received_, {}));
    return done && !stalled;
  }
  void cancel_streams() override {
    stalled = false;
    board_.cancel_streams();
  }
  bool wait_interrupt(Duration timeout) override { return board_.wait_interrupt(timeout); }
  void delay(Duration duration) override {
    if (before_delay) std::exchange(before_delay, nullptr)();
    board_.delay(duration);
  }
  Duration now() const override { return board_.now(); }
  void set_probing(bool on) override { board_.set_probing(on); }

  bool stalled = false;  // Transfers stop after one byte, until they are cancelled.
  std::function<void(std::span<std::uint8_t>)> damage;
  std::function<void()> before_delay;

 private:
  bench::QspiBoard& board_;
  std::span<std::uint8_t> received_;
};

}  // namespace

TEST_CASE("the driver identifies, unlocks and configures both parts") {
  const bool two_gigabit = GENERATE(false, true);
  const std::string part = two_gigabit ? "MX35UF2GE4AC" : "MX35UF1GE4AC";
  QspiBench bench({.part = part});
  CHECK(bench.nand.id()[1] == (two_gigabit ? 0xA2 : 0x92));
  const ParameterPage& page = bench.nand.parameters();
  CHECK(page.model == part);
  CHECK(page.page_bytes == 2048);
  CHECK(page.spare_bytes == 64);
  CHECK(page.blocks() == (two_gigabit ? 2048 : 1024));
  CHECK(bench.get(Feature::protection) == 0x00);
  CHECK(bench.get(Feature::configuration) == 0x11);

  const std::uint32_t last_row = page.blocks() * kPagesPerBlock - 1;
  REQUIRE(bench.nand.program_page(last_row, 0, pattern(16)) == Status::ok);
  CHECK(bench.stored(last_row, 16) == pattern(16));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("the driver works without an AC table, on one, two or four lanes") {
  const unsigned lanes = GENERATE(1, 2, 4);
  QspiBench bench({.mhz = 60, .settings = {"board_delay=10ns"}, .init = false});
  qspi::SpiNand nand(bench.board, {.lanes = lanes});
  REQUIRE(nand.init() == Status::ok);
  REQUIRE(nand.program_page(3, 100, pattern(50)) == Status::ok);
  Bytes back(50);
  REQUIRE(nand.read_page(3, 100, back).status == Status::ok);
  CHECK(back == pattern(50));
  CHECK((nand.controller().read_byte(op::get_feature(Feature::configuration)).value & 1) ==
        (lanes == 4));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("the driver follows a chip whose SPI_NOR_EN fuse is burnt") {
  QspiBench bench({.lanes = 1});
  bench.set(Feature{0x10}, 0xF1);
  bench.set(Feature::interface, 0x02);
  bench.command(op::kWriteEnable);
  bench.command(op::program_execute(0));
  bench.wait();
  bench.board.cycle_power(300_us);
  REQUIRE(bench.nand.init() == Status::ok);
  const Bytes page = bench.plant(9);
  Bytes back(20);
  REQUIRE(bench.nand.read_page(9, 0x321, back).status == Status::ok);
  CHECK(back == slice(page, 0x321, 20));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("reads cross a block boundary and may end inside a page") {
  const double mhz = GENERATE(80, 104);
  const std::size_t size = GENERATE(1, kPage, kPage + 1, 3 * kPage - 5, 3 * kPage);
  QspiBench bench({.mhz = mhz});
  CHECK(bench.nand.reads_continuously() == (mhz == 80));
  const Bytes data = bench.plant(63, 3);
  Bytes back(size);
  REQUIRE(bench.nand.read(63, back).status == Status::ok);
  CHECK(back == slice(data, 0, size));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("requests beyond the chip or the controller are refused") {
  QspiBench bench;
  constexpr std::uint32_t kRows = 1024 * kPagesPerBlock;
  Bytes data(kPage + 1);
  CHECK(bench.nand.read(kRows - 1, data).status == Status::bad_request);
  CHECK(bench.nand.read_page(0, 64, data).status == Status::bad_request);
  CHECK(bench.nand.program_page(kRows, 0, data) == Status::bad_request);
  CHECK(bench.nand.erase(1024) == Status::bad_request);
  CHECK(bench.nand.check_block(1024).status == Status::bad_request);
  CHECK(bench.nand.mark_bad(1024) == Status::bad_request);
  CHECK(qspi::Volume(bench.nand).erase(kPage, kPage) == Status::bad_request);
  CHECK(bench.bus.command({.data_lanes = 3}) == Status::bad_request);
  CHECK(bench.bus.command({.addr_bytes = 5}) == Status::bad_request);
  CHECK(bench.bus.command({.dummy_clocks = 64}) == Status::bad_request);
  CHECK(bench.bus.configure({.capture = 32}) == Status::bad_request);
  CHECK(qspi::SpiNand(bench.board, {.lanes = 8}).init() == Status::bad_request);
  CHECK(bench.broken() == kNone);
}

TEST_CASE("ECC's corrections are counted, and an uncorrectable page is named") {
  const double mhz = GENERATE(80, 104);
  const unsigned flips = GENERATE(1, 4, 5);
  QspiBench bench({.mhz = mhz, .settings = {flips_in(11, flips)}});
  const Bytes data = bench.plant(10, 3);
  Bytes back(data.size());
  const qspi::ReadResult result = bench.nand.read(10, back);
  if (flips <= 4) {
    CHECK(result.status == Status::ok);
    CHECK(result.corrected == flips);
    CHECK(back == data);
  } else {
    CHECK(result.status == Status::uncorrectable);
    CHECK(result.failed_row == 11);
    CHECK(slice(back, 2 * kPage, kPage) == slice(data, 2 * kPage, kPage));
  }
  CHECK(bench.nand.read_page(12, 0, std::span(back).first(1)).corrected == 0);
  CHECK(bench.broken() == kNone);
}

TEST_CASE("a bad-block mark is found on either page, and a weak cell is no mark") {
  QspiBench bench({.settings = {"bad_blocks=2", "flips=192:2048:0"}});
  bench.board.chip().write((4 * kPagesPerBlock + 1) * kRawPage + kPage, {0x00});
  REQUIRE(bench.nand.mark_bad(5) == Status::ok);
  std::string marks;
  for (std::uint32_t block = 1; block <= 6; ++block)
    marks += bench.nand.check_block(block).bad ? 'X' : '.';
  CHECK(marks == ".X.XX.");
}

TEST_CASE("a volume leaves out bad blocks, and replaces those that fail") {
  QspiBench bench({.settings = {"bad_blocks=1", "erase_fail=2", "program_fail=193"}});
  const Bytes data = pattern(kBlock + 2 * kPage);
  qspi::Volume volume(bench.nand);
  REQUIRE(volume.erase(0, data.size()) == Status::ok);
  REQUIRE(volume.program(0, data) == Status::ok);
  CHECK(volume.skipped_blocks() == std::set<std::uint32_t>{1});
  CHECK(volume.retired_blocks() == std::set<std::uint32_t>{2, 3});
  CHECK(bench.stored(4 * kPagesPerBlock) == slice(data, kBlock, kPage));

  // Another volume finds the same blocks by their marks.
  Bytes back(data.size());
  REQUIRE(qspi::Volume(bench.nand).read(0, back).status == Status::ok);
  CHECK(back == data);
  CHECK(bench.board.chip().errors() == 0);
}

TEST_CASE("a range that needs more good blocks than there are is refused before any erase") {
  QspiBench bench({.settings = {"bad_blocks=7"}});
  const Bytes page = bench.plant(0);
  CHECK(qspi::Volume(bench.nand).erase(0, std::uint64_t{1024} * kBlock) == Status::full);
  CHECK(bench.stored(0) == page);
}

TEST_CASE("too few good blocks are bad input, unless they failed during the run") {
  const Scratch scratch;
  const std::string part =
      own_part(scratch, "MX35UF1GE4AC", "[geometry]\nblocks = 4\nmax_bad_blocks = 1");
  const auto [fault, bad_input] = GENERATE(table<std::string, bool>(
      {{"bad_blocks=3", true}, {"erase_fail=3", false}, {"program_fail_rate=1", false}}));
  CAPTURE(fault);
  const auto session = bench::make_qspi_controller()->open(
      load_part(part), QspiBench::options_for({.part = part, .settings = {fault}}));
  try {
    session->erase(0, 4 * kBlock);
    session->program(0, pattern(kPage));
    FAIL("the good blocks did not run out");
  } catch (const std::exception& error) {
    CHECK_THAT(error.what(), contains("too few good blocks"));
    CHECK((dynamic_cast<const Error*>(&error) != nullptr) == bad_input);
  }
}

TEST_CASE("a worn-out block is reported") {
  QspiBench bench({.settings = {"wear_out=2"}});
  CHECK(bench.nand.erase(3) == Status::ok);
  CHECK(bench.nand.erase(3) == Status::ok);
  CHECK(bench.nand.erase(3) == Status::erase_failed);
}

TEST_CASE("solid protection is reported as such, and the chip can still be read") {
  QspiBench bench;
  bench.set(Feature::protection, 0x39);
  REQUIRE(bench.nand.init() == Status::ok);
  CHECK(bench.nand.erase(1) == Status::locked);
  CHECK(bench.nand.program_page(64, 0, pattern(1)) == Status::locked);
  Bytes back(8);
  CHECK(bench.nand.read(0, back).status == Status::ok);
}

TEST_CASE("a chip that never gets ready is reported, reset and used again") {
  const std::string activity = GENERATE("read", "program", "erase");
  QspiBench bench({.mhz = 20});
  Bytes data = pattern(8);
  const auto attempt = [&](std::uint32_t block) {
    if (activity == "read") return bench.nand.read(block * kPagesPerBlock, data).status;
    if (activity == "program") return bench.nand.program_page(block * kPagesPerBlock, 0, data);
    return bench.nand.erase(block);
  };
  bench.board.chip().inject("hang=" + activity);
  const Time start = bench.board.time();
  CHECK(attempt(1) == Status::timeout);
  const Time longest = activity == "read" ? 80_us : activity == "program" ? 660_us : 3500_us;
  CHECK(bench.board.time() - start > longest);
  CHECK(bench.board.time() - start < longest * 3);
  CHECK(attempt(2) == Status::ok);
  CHECK(bench.broken() == (activity == "read" ? "" : "aborted "));
}

TEST_CASE("a chip that is missing, or that never starts, is reported") {
  const bool missing = GENERATE(false, true);
  QspiBench bench({.mhz = 20, .settings = {"hang=power_up"}, .init = false});
  if (missing) bench.board.set_power(false);
  CHECK(bench.nand.init() == (missing ? Status::no_chip : Status::timeout));
  CHECK(bench.nand.erase(0) == Status::bad_request);
}

TEST_CASE("a power cut during a program is not taken for success") {
  QspiBench bench({.settings = {"busy_scale=1"}, .init = false});
  FaultyPort port(bench.board);
  qspi::SpiNand nand(port, bench.board.driver_config());
  REQUIRE(nand.init() == Status::ok);
  port.before_delay = [&] {
    bench.board.run_for(100_us);
    bench.board.set_power(false);
    bench.board.run_for(300_us);
    bench.board.set_power(true);
    bench.board.run_for(2_ms);
  };
  CHECK(nand.program_page(64, 0, pattern(kPage)) == Status::power_lost);
  REQUIRE(nand.init() == Status::ok);
  REQUIRE(nand.erase(1) == Status::ok);
  REQUIRE(nand.program_page(64, 0, pattern(kPage)) == Status::ok);
  CHECK(bench.stored(64) == pattern(kPage));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("a stream that stops is reported, and the next transfer is sound") {
  QspiBench bench({.init = false});
  FaultyPort port(bench.board);
  qspi::SpiNand nand(port, bench.board.driver_config());
  REQUIRE(nand.init() == Status::ok);
  port.stalled = true;
  CHECK(nand.program_page(5, 0, pattern(40)) == Status::stream_stalled);
  REQUIRE(nand.program_page(5, 0, pattern(40)) == Status::ok);

  // The shorter read fits the receive queue, so the controller itself finishes.
  Bytes back(GENERATE(8, 40));
  port.stalled = true;
  CHECK(nand.read(5, back).status == Status::stream_stalled);
  REQUIRE(nand.read(5, back).status == Status::ok);
  CHECK(back == slice(pattern(40), 0, back.size()));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("damaged copies of the parameter page are outvoted, or reported") {
  const int damage = GENERATE(0, 1, 2);
  QspiBench bench({.init = false});
  FaultyPort port(bench.board);
  port.damage = [&](std::span<std::uint8_t> bytes) {
    for (std::size_t copy = 0; copy < bytes.size() / 256; ++copy) {
      if (damage == 0 && copy == 0) bytes[97] ^= 1;          // Only the first.
      if (damage == 1) bytes[256 * copy + 97] ^= 1 << copy;  // Each in another bit.
      if (damage == 2) bytes[256 * copy + 97] ^= 1;          // All in the same bit.
    }
  };
  qspi::SpiNand nand(port, bench.board.driver_config());
  CHECK(nand.init() == (damage == 2 ? Status::no_parameter_page : Status::ok));
  CHECK(nand.parameters().blocks() == (damage == 2 ? 0 : 1024));
}

TEST_CASE("the regression's first seeds pass") {
  const auto controller = bench::make_qspi_controller();
  for (std::uint64_t seed = 1; seed <= 8; ++seed) check_seed(*controller, "MX35UF2GE4AC", seed);
}

TEST_CASE("the regression suits visible parity and a part of one's own, or says why not") {
  const Scratch scratch;
  const auto controller = bench::make_qspi_controller();
  const auto with = [&](const char* changes) { return own_part(scratch, "MX35UF1GE4AC", changes); };
  check_seed(*controller, "MX35UF1GE4AC", 3, {"ecc_parity=visible"});
  check_seed(*controller, with("[features]\nbad_block_links = 0"), 2);
  check_seed(*controller, with("id = [0xEF, 0xAA, 0x21]"), 2);

  const std::string tiny = with("[geometry]\nblocks = 3\nmax_bad_blocks = 1");
  bench::Trial trial(3, {.part = tiny}, 104'000'000);
  CHECK_THROWS_WITH(controller->regress(load_part(tiny), trial), contains("4 blocks of 4 pages"));
}

}  // namespace veriflash::test
