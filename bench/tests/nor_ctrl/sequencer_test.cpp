// The sequencer's commands, each way in which they end, and the registers.
#include "nor_ctrl/board.hpp"

namespace veriflash::test {
namespace {

using Writes = std::vector<Analyser::Write>;

// Table 3's addresses for a bus width.
struct CommandAddresses {
  explicit CommandAddresses(bool byte_mode)
      : first(byte_mode ? 0xAAA : 0x555),
        second(byte_mode ? 0x555 : 0x2AA),
        unit(byte_mode ? 1 : 2) {}

  Writes unlocked(const Writes& rest) const {
    Writes all{{first, 0xAA}, {second, 0x55}};
    all.insert(all.end(), rest.begin(), rest.end());
    return all;
  }

  std::uint32_t first, second, unit;
};

// After any outcome the window must show the array, and the next program must work.
void check_recovered(Board& board) {
  const Bytes data = board.preload(7 * kSector, 32);
  CHECK(board.window(7 * kSector, 32) == data);
  CHECK(board.flash().program(8 * kSector, data).result == Result::ok);
  CHECK(board.chip().errors() == 0);
}

}  // namespace

TEST_CASE("each command sends the cycles of the datasheet's table") {
  const bool byte_mode = GENERATE(false, true);
  const CommandAddresses at(byte_mode);
  Board board({.byte_mode = byte_mode});
  const std::uint32_t address = 0x3560F7C;
  const std::uint32_t place = address / at.unit;
  const Analyser pins(board);

  SECTION("program") {
    REQUIRE(board.flash().program_word(address, 0x1234).result == Result::ok);
    CHECK(pins.writes() == at.unlocked({{at.first, 0xA0}, {place, byte_mode ? 0x34 : 0x1234}}));
    CHECK(board.chip().read(address, 2) == (byte_mode ? Bytes{0x34, 0xFF} : Bytes{0x34, 0x12}));
  }
  SECTION("buffer program") {
    const Bytes data = byte_mode ? Bytes{0x11, 0x22} : Bytes{0x11, 0x00, 0x22, 0x00};
    REQUIRE(board.flash().program(address, data, Verify::no).result == Result::ok);
    CHECK(pins.writes() ==
          at.unlocked(
              {{place, 0x25}, {place, 1}, {place, 0x11}, {place + 1, 0x22}, {place + 1, 0x29}}));
    // Figure 19 polls the last address that was loaded.
    CHECK(pins.address(pins.samples().back()) == place + 1);
    CHECK(board.chip().read(address, data.size()) == data);
  }
  SECTION("sector erase") {
    const std::uint32_t sector = address - address % kSector;
    const Bytes around = board.preload(sector - 1, kSector + 2);
    const Time start = board.time();
    REQUIRE(board.sequencer().run(kOpSectorErase, address, 4s) == Result::ok);
    CHECK(board.time() - start > 500_ms + 50_us);
    CHECK(board.time() - start < 500_ms + 52_us);
    CHECK(pins.writes() ==
          at.unlocked({{at.first, 0x80}, {at.first, 0xAA}, {at.second, 0x55}, {place, 0x30}}));
    Bytes expected(kSector + 2, 0xFF);
    expected.front() = around.front();
    expected.back() = around.back();
    CHECK((board.chip().read(sector - 1, kSector + 2) == expected));
  }
  SECTION("chip erase") {
    board.preload(0, 16);
    board.preload(kChipBytes - 16, 16);
    const Time start = board.time();
    REQUIRE(board.flash().erase_chip(Verify::no).result == Result::ok);
    CHECK(board.time() - start > 200_s);
    CHECK(board.time() - start < 200_s + 2_us);
    CHECK(pins.writes() ==
          at.unlocked({{at.first, 0x80}, {at.first, 0xAA}, {at.second, 0x55}, {at.first, 0x10}}));
    CHECK(board.window(0, 16) == Bytes(16, 0xFF));
    CHECK(board.window(kChipBytes - 16, 16) == Bytes(16, 0xFF));
  }
  SECTION("raw read") {
    board.chip().write(address, {0xCD, 0xAB});
    CHECK(board.sequencer().read(address) == (byte_mode ? 0xCD : 0xABCD));
    CHECK(board.sequencer().read(address + 1) == (byte_mode ? 0xAB : 0xABCD));
    CHECK(pins.accesses() == 2);
  }
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("every poll goes to an address at which Q7 is valid") {
  Board board({.byte_mode = GENERATE(false, true), .chip = {"busy_scale=0.001"}});
  const std::uint32_t unit = board.sequencer().bus_bytes();
  const std::uint32_t address = 5 * kSector + 0x120;
  const Analyser pins(board);
  std::uint32_t first = address, last = address;
  SECTION("a word") { REQUIRE(board.flash().program_word(address, 0, Verify::no)); }
  SECTION("a buffer") {
    REQUIRE(board.flash().program(address, pattern(16), Verify::no));
    first = last = address + 16 - unit;
  }
  SECTION("a sector") {
    REQUIRE(board.flash().erase_sector(address, Verify::no));
    first = 5 * kSector;
    last = 6 * kSector - 1;
  }
  REQUIRE(pins.accesses() >= 2);
  for (const Analyser::Sample& sample : pins.samples()) {
    if (sample.pins.oe_n) continue;
    CHECK(pins.address(sample) * unit >= first);
    CHECK(pins.address(sample) * unit <= last);
  }
}

TEST_CASE("a raw write is done only when the chip has it") {
  Board board({.mhz = 400});
  const Analyser pins(board);
  board.write(kRegWriteData, 0xF0);
  board.write(kRegCommand, kCommandOp(kOpWrite));
  REQUIRE(board.wait_interrupt(1us));
  CHECK(pins.writes() == Writes{{0, 0xF0}});
  CHECK(board.pins().ce_n);
}

TEST_CASE("a reset in the middle of a read or a write's hold time leaves the address alone") {
  Board board({.mhz = 400, .byte_mode = true});
  if (GENERATE(false, true)) {
    board.master().request({1, 1, 0});
    REQUIRE(board.run_until([&] { return !board.pins().oe_n; }, 1_us));
  } else {
    REQUIRE(board.sequencer().start(kOpChipErase, 0) == Result::ok);
    while (board.pins().we_n || (board.pins().dq & 0xFF) != 0x55) board.tick();
    while (!board.pins().we_n) board.tick();
  }
  board.reset(1);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("an operation that ends at any moment of a poll is a success") {
  // Array data with Q5 and Q1 set, and with either Q6, must not pass for a failure.
  Board board({.mhz = 100, .chip = {"busy=random", "busy_scale=0.02"}});
  board.cut_ready_line();
  for (std::uint32_t i = 0; i < 300; ++i) {
    const Bytes word{static_cast<std::uint8_t>(0x22 | (i % 4) << 6), 0x00};
    REQUIRE(board.flash().program(64 * i, word).result == Result::ok);
  }
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("a failure is told, and cleared with the reset command") {
  const bool wired = GENERATE(true, false);
  Board board(
      {.byte_mode = GENERATE(false, true),
       .chip = {"program_fail=0", "erase_fail=1", wired ? "busy_scale=1" : "busy_scale=1e-4"}});
  if (!wired) board.cut_ready_line();
  const Analyser pins(board);

  SECTION("program") { CHECK(board.flash().program_word(0, 0).result == Result::failed); }
  SECTION("buffer program") {
    CHECK(board.flash().program(0, pattern(200)).result == Result::failed);
  }
  SECTION("sector erase") { CHECK(board.flash().erase_sector(kSector).result == Result::failed); }
  SECTION("chip erase") {
    if (!wired) return;
    CHECK(board.flash().erase_chip(Verify::no).result == Result::failed);
  }
  SECTION("an erase that the window keeps suspending") {
    const Bytes code = board.preload(0, 4);
    REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
    while (!board.interrupt()) {
      REQUIRE(board.window(0, 4) == code);
      board.run_for(wired ? 300_ms : 200_us);
    }
    CHECK(board.flash().finish_erase().result == Result::failed);
  }
  REQUIRE_FALSE(pins.writes().empty());
  CHECK(pins.writes().back().second == 0xF0);
  CHECK(board.broken_rules() == kNone);
  check_recovered(board);
}

TEST_CASE("an abort is told from a failure, and cleared with the abort reset") {
  const bool byte_mode = GENERATE(false, true);
  const CommandAddresses at(byte_mode);
  // Too many words for the buffer, and a buffer that runs into the next page.
  const auto [address, size] = GENERATE(std::pair(0U, 66U), std::pair(60U, 8U));
  Board board({.byte_mode = byte_mode});
  const Bytes data(size, 0x00);
  const Analyser pins(board);
  board.send(data);

  CHECK(board.sequencer().run(kOpBufferProgram, address, 1ms, size / at.unit) == Result::aborted);
  const Writes writes = pins.writes();
  REQUIRE(writes.size() > 3);
  CHECK(Writes(writes.end() - 3, writes.end()) == at.unlocked({{at.first, 0xF0}}));
  CHECK(board.chip().count("buffer-abort") == 1);
  CHECK(board.chip().read(0, 128) == Bytes(128, 0xFF));
  CHECK(board.status(kStatusLevel) == 0);
  check_recovered(board);
}

TEST_CASE("a chip that never gets ready is reset when the timeout is over") {
  const unsigned timeout_log2 = GENERATE(range(0U, 32U));
  Board board({.mhz = 20, .chip = {"hang=erase"}});
  const Bytes code = board.preload(kSector, 4);
  const Time timeout = 1_us * (std::int64_t{1} << std::max(timeout_log2, 4U));
  const Analyser pins(board);
  board.write(kRegCommand, kCommandOp(kOpChipErase) | kCommandTimeout(timeout_log2));

  REQUIRE(board.run_until([&] { return !board.pins().reset_n; }, timeout + 1_ms));
  const Time waited = board.time() - pins.times_of(0x10).at(0);
  CHECK(waited > timeout - 2_us);
  CHECK(waited < timeout + 5_us);
  REQUIRE(board.wait_interrupt(1ms));
  CHECK(board.status(kStatusResult) == kResultTimeout);
  CHECK(board.broken_rules() == Rules{"aborted"});
  check_recovered(board);
}

TEST_CASE("a read that waits for a hung chip is answered after the timeout") {
  Board board({.chip = {"hang=program"}});
  const Bytes code = board.preload(0, 4);
  REQUIRE(board.sequencer().start(kOpProgram, kSector, 1ms) == Result::ok);
  CHECK(board.window(0, 4) == code);
  CHECK(board.sequencer().finish() == Result::timeout);
}

TEST_CASE("a stream that comes too late ends the command and loses nothing") {
  Board board;
  const Bytes data = pattern(64);
  const Analyser pins(board);
  board.send(std::span(data).first(63));
  CHECK(board.sequencer().run(kOpBufferProgram, 0, 64us, 32) == Result::no_data);
  CHECK(pins.writes().empty());
  CHECK(board.status(kStatusLevel) == 31);

  SECTION("the command can be repeated") {
    board.send(std::span(data).last(1));
    CHECK(board.sequencer().run(kOpBufferProgram, 0, 1ms, 32) == Result::ok);
    CHECK(board.chip().read(0, 64) == data);
  }
  SECTION("or the queue flushed, with its half word") {
    CHECK(board.sequencer().run(kOpFlush, 0) == Result::ok);
    CHECK(board.status(kStatusLevel) == 0);
    check_recovered(board);
  }
}

TEST_CASE("the stream is held back when its queue is full") {
  Board board;
  const Bytes data = pattern(320);
  board.send(data);
  CHECK_FALSE(board.wait_streams(100us));
  CHECK(board.status(kStatusLevel) == 128);
  for (std::uint32_t at = 0; at < 320; at += 64) {
    CHECK(board.sequencer().run(kOpBufferProgram, at, 1ms, 32) == Result::ok);
  }
  CHECK(board.chip().read(0, 320) == data);
}

TEST_CASE("raw cycles erase several sectors at once, and the sequencer waits for them") {
  Board board({.byte_mode = GENERATE(false, true)});
  nor_driver::Sequencer& bus = board.sequencer();
  for (const std::uint32_t sector : {1, 3}) board.preload(sector * kSector, 4);
  const Bytes between = board.preload(2 * kSector, 4);
  bus.command(0x80);
  bus.unlock();
  bus.write(kSector, 0x30);
  bus.write(3 * kSector, 0x30);

  SECTION("straight through") {}
  SECTION("with a program while the erase is suspended") {
    board.run_for(1_ms);
    bus.write(0, 0xB0);
    REQUIRE(bus.run(kOpWait, kSector, 32us) == Result::ok);
    CHECK(board.flash().program(0, pattern(70)).result == Result::ok);
    bus.write(0, 0x30);
  }
  CHECK(bus.run(kOpWait, kSector, 8s) == Result::ok);
  CHECK(board.window(kSector, 4) == Bytes(4, 0xFF));
  CHECK(board.window(2 * kSector, 4) == between);
  CHECK(board.window(3 * kSector, 4) == Bytes(4, 0xFF));
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("raw cycles suspend and resume a program") {
  Board board({.chip = {"busy=max"}});
  nor_driver::Sequencer& bus = board.sequencer();
  const Bytes other = board.preload(kSector, 4);
  bus.command(0xA0);
  bus.write(0, 0x1234);
  bus.write(0, 0xB0);
  REQUIRE(bus.run(kOpWait, kSector, 32us) == Result::ok);
  CHECK(board.window(kSector, 4) == other);
  bus.write(0, 0x30);
  board.run_for(1_us);
  CHECK(board.status(kStatusReady) == 0);
  CHECK(bus.run(kOpWait, 0, 1ms) == Result::ok);
  CHECK(board.status(kStatusReady) == 1);
  CHECK(board.read(kRegReadData) == 0x1234);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("the registers have their reset values, and keep just their fields") {
  const bool byte_mode = GENERATE(false, true);
  Board board({.mhz = 400, .byte_mode = byte_mode, .open = false});
  CHECK(board.status(kStatusBusy) == 1);
  CHECK_FALSE(board.write(kRegCommand, kCommandOp(kOpRead)));
  board.run_for(510_us);

  struct Register {
    std::uint32_t offset, after_reset, fields;
  };
  // The offsets and values are written out: they are released, and must not follow the RTL.
  const Register all[] = {{0x00, 0x4E4F5201, 0},
                          {0x04, 0x4, 0x7},
                          {0x08, byte_mode ? 0x108U : 0x008U, 0},
                          {0x0C, 0, 0},
                          {0x10, 0, 0x03FFFFFF},
                          {0x14, 0, 0xFFFF},
                          {0x18, 0, 0},
                          {0x1C, 0x0F143205, 0xFFFFFFFF},
                          {0x20, 0x1B0D, 0xFFFF},
                          {0x24, 399, 0x3FF},
                          {0x28, 100 << 16 | 400, 0x0FFF0FFF}};
  for (const Register& each : all) {
    CAPTURE(each.offset);
    CHECK(board.read(each.offset) == each.after_reset);
    if (each.fields == 0) continue;
    for (unsigned bit = 0; bit < 32; ++bit) {
      CHECK(board.write(each.offset, 1U << bit));
      CHECK(board.read(each.offset) == (1U << bit & each.fields));
    }
    board.write(each.offset, each.after_reset);
  }
  CHECK(board.write(0x0C, 0xFFFFFFF8));
  CHECK(board.read(0x0C) == 0x007F1F08);
}

TEST_CASE("a write that cannot be obeyed gets an error and changes nothing") {
  Board board;
  for (const std::uint32_t offset : {kRegId, kRegReadData, 0x2CU, 0x84U, 0xFCU}) {
    CHECK_FALSE(board.write(offset, 0));
  }
  CHECK(board.read(0x84) == 0);
  for (std::uint32_t op = kOpFlush + 1; op < 16; ++op) CHECK_FALSE(board.write(kRegCommand, op));
  for (unsigned strobes = 0; strobes < 0xF; ++strobes) {
    CHECK_FALSE(board.write_strobed(kRegCommand, kCommandOp(kOpChipErase), strobes));
  }
  CHECK(board.status(kStatusBusy) == 0);

  board.write(kRegWriteData, 0x1111);
  REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
  CHECK_FALSE(board.write(kRegAddress, 0));
  CHECK_FALSE(board.write(kRegWriteData, 0));
  CHECK_FALSE(board.write(kRegCommand, kCommandOp(kOpReset)));
  CHECK(board.read(kRegAddress) == kSector);
  CHECK(board.read(kRegWriteData) == 0x1111);
  CHECK(board.flash().finish_erase().result == Result::ok);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("the interrupt follows DONE while it is enabled") {
  Board board;
  board.sequencer().set_control(kControlIrqEnable.mask(), false);
  board.write(kRegCommand, kCommandOp(kOpRead));
  CHECK_FALSE(board.wait_interrupt(5us));
  CHECK(board.status(kStatusDone) == 1);
  board.sequencer().set_control(kControlIrqEnable.mask(), true);
  CHECK(board.wait_interrupt(1us));

  board.write(kRegStatus, ~kStatusDone.mask());
  CHECK(board.interrupt());
  SECTION("writing 1 clears it") { board.write(kRegStatus, kStatusDone(1)); }
  SECTION("so does the next command") { board.write(kRegCommand, kCommandOp(kOpReset)); }
  CHECK_FALSE(board.interrupt());
  CHECK(board.status(kStatusDone) == 0);
}

TEST_CASE("a poll of STATUS never finds a command neither busy nor done") {
  Board board({.mhz = GENERATE(50U, 60U), .stall_percent = 30});
  for (int i = 0; i < 200; ++i) {
    board.write(kRegCommand, kCommandOp(i % 2 == 0 ? kOpRead : kOpFlush));
    std::uint32_t status = 0;
    do {
      status = board.read(kRegStatus);
      REQUIRE(kStatusBusy.get(status) != kStatusDone.get(status));
    } while (kStatusBusy.get(status) != 0);
  }
}

}  // namespace veriflash::test
