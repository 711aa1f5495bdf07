// The controller against the AC tables: its counts, its speed, and the rig's skipping of clocks.
#include <algorithm>
#include <set>

#include "nor_ctrl/board.hpp"
#include "support/sessions.hpp"

namespace veriflash::test {
namespace {

struct Grade {
  std::string part;
  bool low_vcc;
  Time Taa, Tpa, buffer;  // Twc equals Taa.
};

const Grade kGrades[] = {{"MX29GL512FH-10Q", false, 100_ns, 25_ns, 120_us},
                         {"MX29GL512FL-10Q", false, 100_ns, 25_ns, 120_us},
                         {"MX29GL512FH-10Q", true, 110_ns, 25_ns, 120_us},
                         {"MX29GL512FL-10Q", true, 110_ns, 25_ns, 120_us},
                         {"MX29GL512FH-11G", false, 110_ns, 25_ns, 70_us},
                         {"MX29GL512FL-11G", false, 110_ns, 25_ns, 70_us},
                         {"MX29GL512FU-11G", false, 110_ns, 30_ns, 70_us},
                         {"MX29GL512FD-11G", false, 110_ns, 30_ns, 70_us},
                         {"MX29GL512FU-12G", false, 120_ns, 30_ns, 70_us},
                         {"MX29GL512FD-12G", false, 120_ns, 30_ns, 70_us}};

Setting setting_for(const Grade& grade, unsigned mhz, bool byte_mode) {
  return {.part = grade.part,
          .mhz = mhz,
          .byte_mode = byte_mode,
          .chip = {grade.low_vcc ? "low_vcc=yes" : "low_vcc=no"}};
}

// Every turn from one kind of cycle to another, as fast as the controller makes it. True if the
// data came back right.
bool work_out(Board& board) {
  const Bytes data = pattern(64);
  const Bytes code = board.preload(0, 1024);
  const Burst burst{0, 256};
  board.master().request(burst);
  board.run_for(1_us);
  const bool programmed = board.flash().program(kSector, data, Verify::no).result == Result::ok;
  const bool fetched = board.finish_burst(burst) == code;
  // A status read at another address than the last write's.
  board.sequencer().command(0xA0);
  board.sequencer().write(2 * kSector, 0);
  const bool polled = board.sequencer().run(kOpWait, 0, 1ms) == Result::ok;
  return polled && programmed && fetched && board.window(kSector, 64) == data;
}

}  // namespace

TEST_CASE("the counts are those that the AC table gives for the 10Q at 100 MHz") {
  Board board;
  // 20 ns for Taso; 110 ns and 30 ns, the first edges after Taa and Tpa; 30 ns, the first after
  // Tdf.
  CHECK(board.read(kRegReadTiming) == (1 | 8 << 8 | 2 << 16 | 2 << 24));
  // 40 ns for Twp, and the 40 ns that are left of Twc.
  CHECK(board.read(kRegWriteTiming) == (3 | 3 << 8));
  CHECK(board.read(kRegTimeBase) == 99);
}

TEST_CASE("one clock too few in any count makes the model name the rule") {
  struct Case {
    std::uint32_t offset;
    Field field;
    std::string rule;
  };
  const Case fewer = GENERATE(Case{kRegReadTiming, kReadTimingSetup, "Taso"},
                              Case{kRegReadTiming, kReadTimingAccess, "capture-setup"},
                              Case{kRegReadTiming, kReadTimingPage, "capture-setup"},
                              Case{kRegReadTiming, kReadTimingFloat, "bus-contention"},
                              Case{kRegWriteTiming, kWriteTimingPulse, "Twp"},
                              Case{kRegWriteTiming, kWriteTimingHold, "Twc"});
  // At these clocks no edge falls on a limit, where the controller would keep a clock in hand.
  Board board({.mhz = GENERATE(93U, 333U), .byte_mode = GENERATE(false, true)});
  CAPTURE(fewer.offset, fewer.field.lsb, board.clock_hz());
  REQUIRE(work_out(board));
  REQUIRE(board.broken_rules() == kNone);

  board.write(fewer.offset, board.read(fewer.offset) - fewer.field(1));
  const bool right = work_out(board);
  if (fewer.rule == "capture-setup") CHECK_FALSE(right);
  CHECK(board.chip().count(fewer.rule) > 0);
}

TEST_CASE("too short a gap or time base makes the chip name the gap after a resume") {
  Board board({.chip = {"busy_scale=0.01"}});
  SECTION("the gap") { board.write(kRegSuspend, kSuspendGap(398) | kSuspendStay(1)); }
  SECTION("the time base") { board.write(kRegTimeBase, kTimeBaseClocks(98)); }
  REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
  for (const Time end = board.time() + 1_ms; board.time() < end;) board.window(0, 4);
  CHECK(board.broken_rules() == Rules{"erase-resume-gap"});
}

TEST_CASE("every clock from 10 to 400 MHz is clean") {
  for (unsigned mhz = 10; mhz <= 400; ++mhz) {
    Setting setting = setting_for(kGrades[mhz % std::size(kGrades)], mhz, mhz % 3 == 0);
    setting.chip.push_back("board_delay=" + std::to_string(mhz % 7 * 2) + "ns");
    Board board(setting);
    CAPTURE(mhz);
    REQUIRE(work_out(board));
    REQUIRE(board.broken_rules() == kNone);
  }
}

TEST_CASE("a poll that follows a write at once has its address Tsrw after it, at any clock") {
  for (unsigned mhz = 10; mhz <= 400; mhz += mhz < 100 ? 1 : 25) {
    CAPTURE(mhz);
    Board board({.mhz = mhz});
    // The last write of a chip erase goes to 555h, and its polls do not.
    REQUIRE(board.sequencer().start(kOpChipErase, 0, 1000s) == Result::ok);
    board.run_for(10_us);
    CHECK(board.broken_rules() == kNone);
  }
}

TEST_CASE("reads take at most one clock more than Taa, and than Tpa within a page") {
  const Grade grade = GENERATE(from_range(std::begin(kGrades), std::end(kGrades)));
  const bool byte_mode = GENERATE(false, true);
  Board board(setting_for(grade, GENERATE(10U, 33U, 100U, 400U), byte_mode));
  const Bytes data = board.preload(kSector, 256);
  board.run_for(10_us);
  const Analyser pins(board);
  REQUIRE(board.window(kSector, 256) == data);

  std::vector<Analyser::Sample> moves;
  for (const Analyser::Sample& sample : pins.samples()) {
    if (sample.pins.ce_n) continue;
    if (moves.empty() || pins.address(sample) != pins.address(moves.back()))
      moves.push_back(sample);
  }
  const std::size_t page = byte_mode ? 16 : 8;
  REQUIRE(moves.size() == 16 * page);
  std::int64_t first = 0, further = 0;
  for (std::size_t i = 0; i + 1 < moves.size(); ++i) {
    std::int64_t& longest = i % page == 0 ? first : further;
    longest = std::max(longest, moves[i + 1].ps - moves[i].ps);
  }
  CHECK(first <= (grade.Taa + board.period()).ps());
  CHECK(further <= (grade.Tpa + board.period()).ps());
}

TEST_CASE("run is clean on every variant, and programs at 98% of the datasheet's limit") {
  const Grade grade = GENERATE(from_range(std::begin(kGrades), std::end(kGrades)));
  const bool byte_mode = GENERATE(false, true);
  CAPTURE(grade.part, grade.low_vcc, byte_mode);
  const auto controller = bench::make_nor_controller();
  const PartFile part = load_part(grade.part);
  const unsigned mhz = controller->default_clock_hz(part) / 1'000'000;
  const auto session = controller->open(part, rig_options(setting_for(grade, mhz, byte_mode)));
  bench::Rig& rig = session->rig();

  const Bytes data = pattern(2048);
  rig.chip().write(kSector, {0x00});
  session->erase(kSector, data.size());
  const double rate = rate_of(*session, data.size(), [&] { session->program(kSector, data); });
  Bytes back(data.size());
  session->read(kSector, back);
  CHECK((back == data));

  const Time buffer = grade.buffer + grade.Taa * (byte_mode ? 69 : 37);
  const Time page = grade.Taa + grade.Tpa * (byte_mode ? 15 : 7);
  const double limit = 64e6 / static_cast<double>(buffer.ps());
  CHECK(std::abs(session->limits().program - limit) < 1e-9);
  CHECK(std::abs(session->limits().read - 16e6 / static_cast<double>(page.ps())) < 1e-9);
  CHECK(rate >= 0.98 * limit);
  CHECK(rate <= limit);
  CHECK(rig.finish().devices.at(0).breaches.empty());
}

TEST_CASE("skipping idle clocks changes no pin, finding or time") {
  const unsigned mhz = GENERATE(10U, 37U, 100U);
  const auto run = [&](bool skip_idle) {
    Board board({.mhz = mhz,
                 .chip = {"busy=random", "busy_scale=0.001", "erase_fail=2"},
                 .stall_percent = 20,
                 .skip_idle = skip_idle,
                 .open = false});
    const Analyser pins(board);
    std::vector<std::int64_t> times;
    const auto note = [&](Result result, Result expected) {
      CHECK(result == expected);
      times.push_back(board.time().ps());
    };
    // Each of the sequencer's waits, and idle time between them.
    board.open_flash();
    board.write(kRegSuspend, kSuspendGap(400) | kSuspendStay(37));
    note(board.flash().start_erase(kSector).result, Result::ok);
    for (int i = 0; i < 3; ++i) {
      board.window(0, 8);
      board.run_for(77_us);
    }
    note(board.flash().finish_erase(Verify::no).result, Result::ok);
    note(board.sequencer().run(kOpSectorErase, 2 * kSector, 4ms), Result::failed);
    note(board.sequencer().run(kOpBufferProgram, 0, 200us), Result::no_data);
    board.run_for(333_us);
    board.chip().inject("hang=program");
    note(board.flash().program_word(0, 0).result, Result::timeout);
    note(board.flash().program(64, pattern(256)).result, Result::ok);
    board.sequencer().write(0, 0x77);
    board.run_for(1_us);

    for (const Finding& finding : board.chip().findings()) times.push_back(finding.time.ps());
    CHECK_FALSE(board.chip().findings().empty());
    CHECK((skip_idle ? board.skipped_clocks() > board.clocks() / 2 : board.skipped_clocks() == 0));
    return std::pair(pins.samples(), times);
  };
  const auto with = run(true);
  const auto without = run(false);
  CHECK((with.first == without.first));
  CHECK(with.second == without.second);
}

TEST_CASE("the first seeds of the regression pass, and between them do everything") {
  const auto controller = bench::make_nor_controller();
  std::set<std::string> done;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const std::string& part = kGrades[seed % std::size(kGrades)].part;
    for (const auto& [what, count] : check_seed(*controller, part, seed)) done.insert(what);
  }
  for (const char* what :
       {"bursts", "buffer program", "word program", "read during an erase", "chip erase",
        "injected failure", "chip that never gets ready", "reset", "power cut"}) {
    CHECK(done.contains(what));
  }
}

TEST_CASE("the regression suits a slow board and a part of one's own, or says why not") {
  const Scratch scratch;
  const auto controller = bench::make_nor_controller();
  const auto with = [&](const char* changes) { return own_part(scratch, "MX29GL512F", changes); };
  check_seed(*controller, "MX29GL512FU-12G", 4, {"board_delay=200ns"});
  check_seed(*controller, with("[ac]\nTpa = \"60ns\"\nTwp = \"80ns\""), 2);
  check_seed(*controller, with("[geometry]\nbuffer_bytes = 256"), 1);
  check_seed(*controller, with("[geometry]\nbuffer_bytes = 2"), 9);

  const std::string tiny = with("[geometry]\nsectors = 2");
  bench::Trial trial(1, {.part = tiny}, 100'000'000);
  CHECK_THROWS_WITH(controller->regress(load_part(tiny), trial), contains("4 sectors"));
}

}  // namespace veriflash::test
