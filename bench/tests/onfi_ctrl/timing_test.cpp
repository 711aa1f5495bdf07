// The cycle counts, by arithmetic on the datasheets' tables and then against the model.
#include <algorithm>
#include "bench.hpp"
#include "chip/instance.hpp"
#include "core/text.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

using Table = std::map<std::string, std::int64_t>;  // In picoseconds.

Table datasheet_table(const std::string& file) {
  Table table;
  for (const AcRow& row : read_ac_table("nand/" + file)) {
    if (row.min || row.max) table[row.symbol] = row.min ? row.min->ps() : row.max->ps();
  }
  return table;
}

Table mode_table(unsigned mode) {
  Table table = {{"tCCS", 0}};
  for (const Row& row : read_table("nand/onfi_modes.tsv")) {
    table[row.at("symbol")] = std::stoll(row.at(format("onfi{}", mode))) * 1000;
  }
  return table;
}

// The rules that `c` breaks at that period, worked out from the waveforms of the PHY.
Names broken_by(const Counts& c, const Table& ac, std::int64_t period, onfi::BoardDelay board) {
  const std::int64_t least = board.least.count(), most = board.most.count();
  const std::pair<const char*, std::int64_t> gaps[] = {
      {"tWP", c.wp},          {"tCLS", c.wp},         {"tALS", c.wp},        {"tDS", c.wp},
      {"tWH", c.wh},          {"tCLH", c.wh},         {"tALH", c.wh},        {"tDH", c.wh},
      {"tCH", c.wh},          {"tWC", c.wp + c.wh},   {"tRP", c.rp},         {"tREH", c.reh},
      {"tRC", c.rp + c.reh},  {"tWHR", c.whr},        {"tCCS", c.whr},       {"tCCS", c.adl + c.wp},
      {"tADL", c.adl + c.wp}, {"tCLR", c.whr - c.wh}, {"tAR", c.whr - c.wh}, {"tIR", c.whr - c.wh},
      {"tRHW", c.rhw},        {"tWB", c.wb + c.wp},   {"tCS", c.cs + c.wp},  {"tWW", c.ww},
      {"tRR", c.rr + 3}};
  Names broken;
  for (const auto& [symbol, clocks] : gaps) {
    if (clocks * period < ac.at(symbol)) broken.emplace_back(symbol);
  }
  const std::int64_t sampled = c.capture * period;
  if (sampled <= ac.at("tREA") + most) broken.emplace_back("tREA");
  if (sampled + c.cs * period <= ac.at("tCEA") + most) broken.emplace_back("tCEA");
  if (sampled >= c.rp * period + ac.at("tOH") + least) broken.emplace_back("tOH");
  if (sampled >= (c.rp + c.reh) * period + ac.at("tRLOH") + least) broken.emplace_back("tRLOH");
  if (c.rhw * period < ac.at("tRHZ") + most) broken.emplace_back("tRHZ");
  if (c.rb * period <= ac.at("tWB") + most) broken.emplace_back("tWB before R/B#");
  return broken;
}

// The bench rounds each half period up to a picosecond, so that period is tried too.
void check_every_megahertz(const AcTable& given, const Table& expected) {
  for (const onfi::BoardDelay board :
       {onfi::BoardDelay{}, onfi::BoardDelay{4ns, 4ns}, onfi::BoardDelay{2ns, 9ns}}) {
    Names broken;
    for (std::int64_t mhz = 10; mhz <= 400; ++mhz) {
      const Counts counts = counts_for(given, board, mhz * 1'000'000);
      for (const std::int64_t period : {(999'999 + mhz) / mhz, (499'999 + mhz) / mhz * 2}) {
        for (const std::string& rule : broken_by(counts, expected, period, board)) {
          broken.push_back(format("{} at {} MHz", rule, mhz));
        }
      }
    }
    CHECK(broken == kNoNames);
  }
}

// Every gap of the PHY, each as soon as its count allows. True if the data is right.
bool use_every_gap(Bench& b, const Counts& counts) {
  const Data data = some_data(8);
  Data back(8), id(2);
  b.begin().finish();
  b.bus.set_counts(counts);
  b.bus.select(0).protect(false).command(kProgram);
  b.nand.send_address(0).write({data}, b.raw()).command(kProgramConfirm).command(kStatus).poll();
  b.bus.wait_ready().deselect(0).select(0).command(kRead);
  b.nand.send_address(0).command(kReadConfirm).wait_ready().read({back}, b.raw());
  b.bus.command(kReadColumn);
  b.nand.send_column(0).command(kReadColumnConfirm).read({back}, b.raw());
  b.bus.command(kReadId).address(0).read({id}).protect(true).finish();
  return back == data;
}

TEST_CASE("the counts keep each datasheet, and sample inside the data window, at every MHz") {
  for (const Row& part : read_table("nand/parts.tsv")) {
    CAPTURE(part.at("part"));
    const OnfiBoard board(on(part.at("part")));
    check_every_megahertz(board.driver_config().ac.value(), datasheet_table(part.at("ac_table")));
  }
}

TEST_CASE("the counts keep each ONFI mode at every MHz") {
  const unsigned mode = GENERATE(range(0U, 6U));
  CAPTURE(mode);
  check_every_megahertz(timing_mode(mode), mode_table(mode));
}

TEST_CASE("the timing chosen without an AC table is safe on every part") {
  for (const Row& part : read_table("nand/parts.tsv")) {
    CAPTURE(part.at("part"));
    const Table datasheet = datasheet_table(part.at("ac_table"));
    AcTable safe = timing_mode(kSafeMode);
    safe.tCCS = Picoseconds(datasheet.at("tCCS"));
    check_every_megahertz(safe, datasheet);
  }
}

TEST_CASE("the counts after reset keep mode 0 at every MHz") {
  OnfiBoard board(on(kLF));
  const std::uint32_t pulse = board.read(kRegPulse), turn = board.read(kRegTurn);
  const std::uint32_t setup = board.read(kRegSetup), sample = board.read(kRegSample);
  const Counts counts{kPulseWp.get(pulse),  kPulseWh.get(pulse), kPulseRp.get(pulse),
                      kPulseReh.get(pulse), kTurnWhr.get(turn),  kTurnRhw.get(turn),
                      kTurnAdl.get(turn),   kTurnWb.get(turn),   kSetupCs.get(setup),
                      kSetupWw.get(setup),  kSetupRr.get(setup), kSampleCapture.get(sample),
                      kSampleRb.get(sample)};
  const Table mode_0 = mode_table(0);
  for (std::int64_t mhz = 10; mhz <= 400; ++mhz) {
    CHECK(broken_by(counts, mode_0, 1'000'000 / mhz, {}) == kNoNames);
  }
}

TEST_CASE("two clocks make a bus cycle at each part's default clock") {
  const auto [part, mhz] =
      GENERATE(table<const char*, unsigned>({{kLF, 100}, {kUF, 80}, {kAD, 100}}));
  Bench b(on(part, {}, mhz));
  CHECK(b.board.read(kRegPulse) == 0x01010101);
  CHECK(b.board.read(kRegEcc) == (part == std::string(kAD) ? 0x01000018 : 0x00400004));
}

TEST_CASE("a count that does not fit its register is refused by name") {
  CHECK_THROWS_WITH(counts_for(timing_mode(0), {0ns, 200ns}, 400'000'000), contains("CAPTURE"));
  CHECK_THROWS_WITH(timing_mode(6), contains("mode 6"));
}

TEST_CASE("the controller exercises every host row of the AC table, and breaks none") {
  for (const Row& part : read_table("nand/parts.tsv")) {
    for (const unsigned mhz : {80, 100, 400}) {
      Bench b(on(part.at("part"), {}, mhz));
      CHECK(use_every_gap(b, b.nand.counts()));
      check_clean(b.board);
      const std::vector<TimingRow> measured = b.board.finish().devices.at(0).timing;
      for (const AcRow& row : read_ac_table("nand/" + part.at("ac_table"))) {
        if (row.kind == AcRow::Kind::device || !row.min) continue;
        CAPTURE(part.at("part"), mhz, row.symbol);
        const auto found = std::ranges::find(measured, row.rule(), &TimingRow::rule);
        REQUIRE(found != measured.end());
        CHECK(found->count > 0);
        CHECK(found->worst.value_or(Time()).ps() >= row.min->ps());
      }
    }
  }
}

TEST_CASE("one clock too few in any count makes the model name the rule") {
  // At 400 MHz the sequencer's own pace hides no gap; at 333 MHz no edge meets R/B# as it falls.
  const auto [count, rule, mhz] = GENERATE(table<unsigned Counts::*, const char*, unsigned>({
      {&Counts::wp, "tWP", 400},
      {&Counts::wh, "tWC", 400},
      {&Counts::rp, "tRC", 400},
      {&Counts::reh, "tREH", 400},
      {&Counts::whr, "tWHR", 400},
      {&Counts::rhw, "tRHW", 400},
      {&Counts::adl, "tADL", 400},
      {&Counts::wb, "tWB", 400},
      {&Counts::ww, "tWW", 400},
      {&Counts::rr, "tRR", 400},
      {&Counts::rb, "read-while-busy", 333},
  }));
  CAPTURE(rule);
  Bench b(on(kLF, {}, mhz));
  Counts counts = b.nand.counts();
  // The driver counts tWW to WE# falling, as ONFI does; the datasheet's own ends when it rises.
  if (count == &Counts::ww) counts.ww -= counts.wp;
  CHECK(use_every_gap(b, counts));
  CHECK(b.board.chip().errors() == 0);
  if (count != &Counts::ww) check_clean(b.board);
  const std::uint64_t before = b.board.chip().count(rule);

  b.board.chip().write(0, Data(b.raw_bytes(), 0xFF));
  --(counts.*count);
  use_every_gap(b, counts);
  CHECK(b.board.chip().count(rule) > before);
  CHECK((b.board.chip().errors() > 0 || count == &Counts::wb));
}

TEST_CASE("one clock too few in CS breaks tCS before a write, and tCEA before a read") {
  const unsigned missing = GENERATE(0, 1);
  Bench b(on(kLF, {"timing=onfi0"}, 400));
  Counts counts = b.nand.counts();
  SECTION("write") {
    counts.cs = (70 - 50) * 2 / 5 - missing;
    use_every_gap(b, counts);
    CHECK(broken_rules(b.board) == (missing != 0 ? Names{"tCS"} : Names{}));
  }
  SECTION("read") {
    counts.capture = 17;  // 42.5 ns, of which 2.5 ns are to spare.
    counts.cs -= 2 * missing;
    Data id(1);
    b.bus.set_counts(counts);
    b.bus.select(0).command(kReadId).address(0).deselect(0).finish();
    b.board.run_for(1_us);
    b.bus.select(0).read({id}).finish();
    CHECK((id[0] == 0xC2) == (missing == 0));
    CHECK(broken_rules(b.board) == (missing != 0 ? Names{"capture-setup"} : Names{}));
    if (missing != 0) CHECK_THAT(join(b.board.chip().findings().at(0).notes), contains("tCEA"));
  }
}

TEST_CASE("data is right exactly while CAPTURE lies inside the window") {
  // At 3.003 ns a clock and RP = 4, the window runs from 16 ns to 26.02 ns.
  const unsigned capture = GENERATE(5, 6, 8, 9);
  Bench b(on(kLF, {}, 333));
  Counts counts = b.nand.counts();
  REQUIRE((counts.rp == 4 && counts.reh == 3));
  counts.capture = capture;
  CHECK(use_every_gap(b, counts) == (capture == 6 || capture == 8));
  const Names rules = broken_rules(b.board);
  CHECK(rules == (capture == 5   ? Names{"capture-setup"}
                  : capture == 9 ? Names{"capture-hold"}
                                 : kNoNames));
}

TEST_CASE("every part works cleanly over the whole range of clocks") {
  const std::string part = ANY_PART;
  // At 44, 45, 60 and 62 MHz the shortest pulse leaves no edge in some part's window.
  for (const unsigned mhz : {10, 25, 44, 45, 60, 62, 83, 101, 125, 143, 200, 267, 399}) {
    CAPTURE(part, mhz);
    Bench b(on(part, {}, mhz));
    CHECK(use_every_gap(b, b.nand.counts()));
    check_clean(b.board);
  }
}

TEST_CASE("every part works cleanly under each ONFI mode, busy time and board delay") {
  const std::string part = ANY_PART;
  for (const char* setting :
       {"timing=onfi0", "timing=onfi1", "timing=onfi2", "timing=onfi3", "timing=onfi4",
        "timing=onfi5", "timing=off", "busy=max", "busy=random", "busy_scale=0.001",
        "board_delay=4ns", "board_delay=47ns"}) {
    CAPTURE(part, setting);
    Bench b(on(part, {setting}));
    b.round_trip({{0, 2}});
    check_clean(b.board);
  }
}

}  // namespace
}  // namespace veriflash::test
