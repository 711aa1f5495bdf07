// The read window: booting, bursts, page mode, stalls, and reading while the chip erases.
#include <algorithm>

#include "nor_ctrl/board.hpp"

namespace veriflash::test {
namespace {

// Checks a burst against the array, address by address.
void check_burst(Board& board, const Burst& burst) {
  Bytes expected;
  for (unsigned beat = 0; beat < burst.beats; ++beat) {
    const std::uint32_t at = burst.address_of(beat);
    const std::uint32_t size = 1U << burst.size_log2;
    for (const std::uint8_t byte : board.chip().read(at, size - at % size))
      expected.push_back(byte);
  }
  board.master().request(burst);
  if (board.finish_burst(burst) != expected) {
    FAIL("type " << static_cast<int>(burst.type) << ", " << burst.beats << " beats of 2^"
                 << burst.size_log2 << " bytes at " << burst.address);
  }
}

}  // namespace

TEST_CASE("the bench's burst addresses are those of the AXI specification") {
  const auto addresses = [](const Burst& burst) {
    std::vector<std::uint32_t> all;
    for (unsigned beat = 0; beat < burst.beats; ++beat) all.push_back(burst.address_of(beat));
    return all;
  };
  using List = std::vector<std::uint32_t>;
  CHECK(addresses({0x07, 3, 2, Burst::Type::incr}) == List{0x07, 0x08, 0x0C});
  CHECK(addresses({0x38, 4, 2, Burst::Type::wrap}) == List{0x38, 0x3C, 0x30, 0x34});
  CHECK(addresses({0x05, 2, 1, Burst::Type::fixed}) == List{0x05, 0x05});
}

TEST_CASE("a CPU boots from the slowest part with no set-up, once the chip has powered up") {
  const unsigned mhz = GENERATE(10, 133, 400);
  const bool byte_mode = GENERATE(false, true);
  Board board({.part = "MX29GL512FU-12G",
               .mhz = mhz,
               .byte_mode = byte_mode,
               .chip = {"board_delay=20ns"},
               .open = false});
  const Bytes code = board.preload(0, 256);
  const Analyser pins(board);

  CHECK(board.window(0, 256) == code);
  const auto selected =
      std::ranges::find_if(pins.samples(), [](const auto& sample) { return !sample.pins.ce_n; });
  CHECK(selected->ps >= (500_us).ps());
  // The bench's CLK_HZ is 400 MHz.
  if (mhz == 400) CHECK(selected->ps < (505_us).ps());
  CHECK(pins.writes().empty());

  // The write counts are safe from reset too.
  board.write(kRegControl, kControlIrqEnable(1));
  board.write(kRegWriteData, 0x0000);
  CHECK(board.sequencer().run(kOpProgram, 0, 1ms) == Result::ok);
  CHECK(board.window(0, 1) == Bytes{0});
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("every kind of burst gives the right bytes from every start") {
  // At 10 MHz a page read takes one clock, so that the pipeline is full.
  Board board({.mhz = GENERATE(10U, 100U), .byte_mode = GENERATE(false, true)});
  const std::uint32_t base = 0x2AAA000 + 0x7C0;
  board.preload(base, 256);
  for (unsigned size_log2 = 0; size_log2 <= 2; ++size_log2) {
    for (std::uint32_t at = base; at < base + 68; ++at) {
      check_burst(board, {at, 1 + at % 19, size_log2, Burst::Type::incr, 5});
      check_burst(board, {at, 1 + at % 3, size_log2, Burst::Type::fixed, 10});
      if (at % (1U << size_log2) != 0) continue;
      for (const unsigned beats : {2, 4, 8, 16}) {
        check_burst(board, {at, beats, size_log2, Burst::Type::wrap, 15});
      }
    }
  }
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("every address line reaches the chip, and opens a new page") {
  Board board({.byte_mode = GENERATE(false, true)});
  board.preload(0, 16);
  for (unsigned line = 4; line < 26; ++line) board.preload(1U << line, 16);
  for (unsigned line = 4; line < 26; ++line) {
    check_burst(board, {0});
    check_burst(board, {1U << line});
  }
  board.preload(kChipBytes - 1024, 1024);
  check_burst(board, {kChipBytes - 1024, 256});
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("a burst that AXI forbids gets all its beats, each with an error") {
  Board board;
  const Bytes data = board.preload(0, 128);
  board.master().request(
      GENERATE(Burst{0, 5, 3}, Burst{0, 5, 4}, Burst{8, 5, 2, Burst::Type::reserved}));
  const std::vector<bench::Beat> beats = board.finish_bursts();
  CHECK(beats.size() == 5);
  CHECK(std::ranges::none_of(beats, &bench::Beat::okay));
  CHECK(board.window(0, 128) == data);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("single reads share an open page, which closes when they stop") {
  Board board;
  board.preload(0, 32);
  const Analyser pins(board);
  for (const std::uint32_t at : {0, 4, 8, 12}) check_burst(board, {at});
  CHECK(pins.accesses() == 1);
  check_burst(board, {16});
  CHECK(pins.accesses() == 2);

  board.run_for(1_us);
  CHECK(board.pins().ce_n);
  check_burst(board, {20});
  CHECK(pins.accesses() == 3);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("raw reads between the reads of a burst do not pass for its page") {
  Board board({.mhz = GENERATE(25U, 200U)});
  const Bytes data = board.preload(0, 1024);
  board.chip().write(kSector, {0x34, 0x12});
  const Burst burst{0, 256};
  board.master().request(burst);
  while (board.master().busy()) REQUIRE(board.sequencer().read(kSector) == 0x1234);
  CHECK(board.finish_burst(burst) == data);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("stalls on every channel lose nothing") {
  Board board({.mhz = GENERATE(10U, 100U),
               .byte_mode = GENERATE(false, true),
               .stall_percent = GENERATE(30U, 85U)});
  const Bytes data = pattern(1024);
  REQUIRE(board.flash().program(kSector, data).result == Result::ok);
  CHECK(board.chip().read(kSector, 1024) == data);
  Random random(board.options().stalls.percent, "bursts");
  for (int i = 0; i < 100; ++i) check_burst(board, bench::random_burst(random, kSector, 64));
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("a master that takes no beats does not hold up a command") {
  Board board({.mhz = GENERATE(10U, 100U)});
  const Bytes data = board.preload(0, 1024);
  const Burst burst{0, 256};
  board.master().refuse_beats(true);
  board.master().request(burst);
  board.run_for(10_us);

  CHECK(board.flash().program(kSector, pattern(64), Verify::no).result == Result::ok);
  CHECK(board.chip().read(kSector, 64) == pattern(64));
  board.master().refuse_beats(false);
  CHECK(board.finish_burst(burst) == data);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("the window can feed the buffer program that waits for it") {
  Board board;
  const Bytes data = board.preload(0, 64);
  REQUIRE(board.sequencer().start(kOpBufferProgram, kSector, 1ms, 32) == Result::ok);
  const Bytes copy = board.window(0, 64);
  board.send(copy);
  CHECK(board.sequencer().finish() == Result::ok);
  CHECK(board.chip().read(kSector, 64) == data);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("code runs from the chip during an erase, and the erase still ends") {
  // The erase takes 5 ms.
  Board board({.mhz = GENERATE(10U, 100U),
               .byte_mode = GENERATE(false, true),
               .chip = {"busy_scale=0.01"}});
  const Bytes code = board.preload(0, 32);
  board.preload(kSector, 64);
  const Analyser pins(board);
  REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
  const Time start = board.time();

  Time longest_fetch;
  while (!board.interrupt()) {
    REQUIRE(board.time() - start < 10_ms);
    const Time asked = board.time();
    REQUIRE(board.window(0, 32) == code);
    longest_fetch = std::max(longest_fetch, board.time() - asked);
  }
  CHECK(board.flash().finish_erase(Verify::no).result == Result::ok);
  CHECK(board.chip().read(kSector, 64) == Bytes(64, 0xFF));
  CHECK(longest_fetch < 430_us);

  const std::vector<Time> suspends = pins.times_of(0xB0);
  const std::vector<Time> resumes = pins.times_of(0x30);  // The first one begins the erase.
  REQUIRE(suspends.size() >= 10);
  REQUIRE(resumes.size() == suspends.size() + 1);
  for (std::size_t i = 1; i < suspends.size(); ++i) {
    CHECK(suspends[i] - resumes[i] >= 400_us);
    CHECK(suspends[i] - resumes[i] < 405_us);
    CHECK(resumes[i] - suspends[i - 1] >= 100_us);
    CHECK(resumes[i] - suspends[i - 1] < 106_us);
  }
  CHECK(board.chip().errors() == 0);
  CHECK(board.chip().count("erase-resume-gap") == 0);
}

TEST_CASE("a read suspends a full-length erase within the datasheet's 20 us") {
  Board board;
  const Bytes code = board.preload(0, 4);
  REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
  board.run_for(GENERATE(0_us, 10_us, 100_ms));
  const Time asked = board.time();
  CHECK(board.window(0, 4) == code);
  CHECK(board.time() - asked < 23_us);
  CHECK(board.status(kStatusSuspended) == 1);
  CHECK(board.flash().finish_erase().result == Result::ok);
  CHECK(board.status(kStatusSuspended) == 0);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("a read that meets the very end of an erase gets array data") {
  Board board({.mhz = 50, .chip = {"busy_scale=0.0001"}});
  const Bytes code = board.preload(0, 16);
  board.write(kRegSuspend, kSuspendGap(400) | kSuspendStay(0));
  // The erase ends 100 us after its command: the window of 50 us, and then 50 us of work.
  for (Time wait = 97_us; wait < 102_us; wait += 20_ns) {
    board.preload(kSector, 4);
    REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
    board.run_for(wait);
    REQUIRE(board.window(0, 16) == code);
    REQUIRE(board.flash().finish_erase(Verify::no).result == Result::ok);
    REQUIRE(board.window(kSector, 4) == Bytes(4, 0xFF));
    board.run_for(410_us);
  }
  // No host can rule out a suspend that comes just too late.
  CHECK(board.broken_rules() == Rules{"stray-command"});
}

TEST_CASE("a read waits for the end of what cannot be suspended for it") {
  Board board;
  const Bytes other = board.preload(0, 16);
  board.preload(kSector, 16);
  const Analyser pins(board);

  SECTION("the erase of its own sector") {
    REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
    CHECK(board.window(2 * kSector - 16, 16) == Bytes(16, 0xFF));
  }
  SECTION("an erase, with suspending switched off") {
    board.sequencer().set_control(kControlSuspend.mask(), false);
    REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
    CHECK(board.window(0, 16) == other);
  }
  SECTION("a chip erase") {
    REQUIRE(board.sequencer().start(kOpChipErase, kSector, 500s) == Result::ok);
    CHECK(board.window(0, 16) == Bytes(16, 0xFF));
  }
  SECTION("an erase that raw cycles began") {
    board.sequencer().command(0x80);
    board.sequencer().unlock();
    board.sequencer().write(kSector, 0x30);
    REQUIRE(board.sequencer().start(kOpWait, kSector, 4s) == Result::ok);
    CHECK(board.window(0, 16) == other);
  }
  SECTION("a program") {
    REQUIRE(board.sequencer().start(kOpProgram, 2 * kSector, 1ms) == Result::ok);
    CHECK(board.window(0, 16) == other);
  }
  CHECK(board.interrupt());
  CHECK(pins.times_of(0xB0).empty());
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("a suspend for one sector does not open the erasing one") {
  Board board;
  const Bytes code = board.preload(0, 4);
  board.preload(kSector, 4);
  REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
  CHECK(board.window(0, 4) == code);
  CHECK(board.window(kSector, 4) == Bytes(4, 0xFF));
  CHECK(board.interrupt());
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("time spent suspended does not count towards the timeout") {
  // 0.5 ms of erasing, a timeout of 1 ms, and a suspend of 3 ms.
  Board board({.chip = {"busy_scale=0.001"}});
  board.write(kRegSuspend, kSuspendGap(400) | kSuspendStay(3000));
  const Time start = board.time();
  REQUIRE(board.sequencer().start(kOpSectorErase, kSector, 1024us) == Result::ok);
  board.window(0, 4);
  CHECK(board.sequencer().finish() == Result::ok);
  CHECK(board.time() - start > 3500_us);
}

}  // namespace veriflash::test
