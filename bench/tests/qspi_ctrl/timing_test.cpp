// The PHY against the AC table, the capture of read data, and throughput.
#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "qspi_ctrl/bench.hpp"
#include "support/sessions.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

constexpr const char* kAcTable = "spinand/ac.tsv";

// Frames back to back, lanes turned round, and changes of WP# and of the mode.
void exercise_bus(QspiBench& bench) {
  bench.fill_cache();
  bench.read(op::read_from_cache(0, 4), 4);
  bench.bus.poll(op::get_feature(Feature::status), {0x02, 0x02, 2us});
  bench.command({.opcode = 0x04});
  bench.command({.opcode = 0x04});
  bench::exercise_resting_levels(bench.bus);
}

bool reads_right(QspiBench& bench, const Bytes& page) {
  return bench.read(op::read_from_cache(0, 4), 32) == slice(page, 0, 32);
}

}  // namespace

TEST_CASE("each PHY count is enough, and one too few makes the model name the rule") {
  using Bus = qspi::BusSettings;
  struct Case {
    const char* rule;
    unsigned Bus::*count;
    const char* slower_part;  // Where the real part is met by the smallest count.
  };
  const Case c =
      GENERATE(Case{"fC", &Bus::divider, ""}, Case{"tWH", &Bus::divider, "tWH = \"10ns\""},
               Case{"tWL", &Bus::divider, "tWL = \"10ns\""},
               Case{"tSUDAT", &Bus::divider, "tSUDAT = \"10ns\""},
               Case{"tHDDAT", &Bus::divider, "tHDDAT = \"10ns\""},
               Case{"tSLCH", &Bus::cs_setup, "tSLCH = \"30ns\""},
               Case{"tCHSH", &Bus::cs_hold, "tCHSH = \"30ns\""},
               Case{"tCS", &Bus::cs_high, "tCS = \"220ns\""},
               Case{"bus-contention", &Bus::release, ""}, Case{"tWPH", &Bus::settle, ""});
  const bool mode3 = GENERATE(false, true);
  const unsigned fewer = GENERATE(0, 1);
  INFO(c.rule << ", mode 3: " << mode3);

  const Scratch scratch;
  const std::string part = own_part(scratch, "MX35UF1GE4AC", format("[ac]\n{}", c.slower_part));
  QspiBench bench({.part = part, .mhz = 400, .mode3 = mode3, .settings = {"board_delay=10ns"}});
  const Bytes page = bench.fill_cache();
  bench.reconfigure([&](Bus& bus) { bus.*c.count -= fewer; });
  if (c.count == &Bus::divider) {
    bench.command({.opcode = 0x04});  // The capture point has moved, so nothing is read.
  } else {
    exercise_bus(bench);
  }
  if (fewer == 0) CHECK(bench.broken() == kNone);
  if (fewer == 1) CHECK_THAT(bench.broken(), contains(std::string(c.rule) + ' '));
}

TEST_CASE("a change of WP# or of the mode holds off the next frame") {
  const std::string rule = GENERATE("tWPS", "tSHCH", "tCHSL");
  const bool halved = GENERATE(false, true);
  const Scratch scratch;
  const std::string part = own_part(scratch, "MX35UF1GE4AC", format("[ac]\n{} = \"600ns\"", rule));
  QspiBench bench({.part = part, .mhz = 400});
  if (halved) bench.reconfigure([](auto& bus) { bus.settle /= 2; });
  exercise_bus(bench);
  CHECK(bench.broken() == (halved ? rule + ' ' : ""));
}

TEST_CASE("the controller meets every host row of the AC table") {
  // HOLD# never moves, which the proof shows too.
  const std::vector<std::string> never_exercised = {"tCHHH", "tCHHL", "tHC", "tHD"};
  const double mhz = GENERATE(10, 33.3, 80, 104, 104.1, 160, 208, 312, 400);
  const bool mode3 = GENERATE(false, true);
  INFO(mhz << " MHz, mode 3: " << mode3);
  QspiBench bench({.mhz = mhz, .mode3 = mode3, .settings = {"busy_scale=1"}});
  exercise_bus(bench);
  bench.board.cycle_power(*ac_row(kAcTable, "tPWD").min);
  REQUIRE(bench.nand.init() == Status::ok);
  Bytes data(2 * kPage);
  REQUIRE(bench.nand.read(0, data).status == Status::ok);
  const bool continuous = bench.nand.reads_continuously();
  const Time sclk_period = bench.board.period() * (bench.bus.bus().divider + 1);
  REQUIRE(bench.nand.read_page(0, 0, std::span(data).first(1)).status == Status::ok);
  CHECK(bench.broken() == kNone);

  std::map<std::string, TimingRow> measured;
  for (const TimingRow& row : bench.board.finish().devices.at(0).timing) measured[row.rule] = row;
  for (const AcRow& row : read_ac_table(kAcTable)) {
    INFO(row.symbol);
    // The driver never sends 03h, and the caller chooses how often a page is programmed.
    if (row.kind != AcRow::Kind::host || row.symbol == "fC:nor_read" || row.symbol == "NOP")
      continue;
    if (row.symbol == "fC:continuous_read") {
      CHECK(continuous == (sclk_period >= *row.min));
      continue;
    }
    const std::optional<Time> worst = measured.at(row.rule()).worst;
    if (std::ranges::count(never_exercised, row.symbol) != 0) {
      CHECK_FALSE(worst);
    } else if (row.symbol != "tRST:continuous_read" || continuous) {
      REQUIRE(worst);
      CHECK(worst->ps() >= row.min->ps());
    }
  }
}

TEST_CASE("data reads right from tV after a falling edge to tHO after the next, and nowhere else") {
  const double mhz = GENERATE(62.5, 104, 250, 400);
  const int delay_ps = GENERATE(0, 3'100, 9'900);
  QspiBench bench(
      {.mhz = mhz, .mode3 = delay_ps == 3'100, .settings = {format("board_delay={}ps", delay_ps)}});
  const Bytes page = bench.fill_cache();
  const std::int64_t clock = bench.board.period().ps();
  const std::int64_t clocks = bench.bus.bus().divider + 1;
  const std::int64_t from = ac_row(kAcTable, "tV").max->ps() + delay_ps;
  const std::int64_t until = clocks * clock + ac_row(kAcTable, "tHO").min->ps() + delay_ps;
  const unsigned calibrated = bench.bus.bus().capture;
  const auto capture_errors = [&] {
    // A slip by whole words shows when the next read begins.
    bench.reconfigure([&](auto& bus) { bus.capture = calibrated; });
    bench.get(Feature::status);
    return bench.board.chip().count("capture-setup") + bench.board.chip().count("capture-hold");
  };

  for (unsigned capture = 0; capture <= kBusCapture.max(); ++capture) {
    const std::int64_t after_fall = clocks / 2 * clock + capture * clock / 4;
    INFO(mhz << " MHz, board delay " << delay_ps << " ps, capture at " << after_fall << " ps");
    if (after_fall == from || after_fall == until) continue;
    const std::uint64_t before = capture_errors();
    bench.reconfigure([&](auto& bus) { bus.capture = capture; });
    const bool inside = from < after_fall && after_fall < until;
    CHECK(reads_right(bench, page) == inside);
    CHECK((capture_errors() == before) == inside);
  }
}

TEST_CASE("the driver keeps 104 MHz for any board delay from 0 to 10 ns") {
  for (int delay_ps = 0; delay_ps <= 10'000; delay_ps += 100) {
    INFO("board delay " << delay_ps << " ps");
    QspiBench bench(
        {.mode3 = delay_ps % 200 == 0, .settings = {format("board_delay={}ps", delay_ps)}});
    CHECK(bench.bus.bus().divider == 0);
    CHECK(reads_right(bench, bench.fill_cache()));
    CHECK(bench.broken() == kNone);
  }
}

TEST_CASE("without a quadrature clock the driver halves SCLK where no edge meets the data") {
  // The edges are 4.808 ns apart, and a bit is valid from 8 to 10.616 ns, plus the board delay.
  for (int delay_ps = 0; delay_ps <= 10'000; delay_ps += 500) {
    INFO("board delay " << delay_ps << " ps");
    QspiBench bench({.clk90 = false, .settings = {format("board_delay={}ps", delay_ps)}});
    const int first_edge = (8'000 + delay_ps + 4'807) / 4'808 * 4'808;
    CHECK(bench.bus.bus().divider == (first_edge < 10'616 + delay_ps ? 0 : 1));
    CHECK(reads_right(bench, bench.fill_cache()));
    CHECK(bench.broken() == kNone);
  }
}

TEST_CASE("a board delay beyond the capture's reach slows SCLK") {
  QspiBench bench({.settings = {"board_delay=200ns"}});
  CHECK(bench.bus.bus().divider > 8);
  CHECK(reads_right(bench, bench.fill_cache()));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("the driver stops oversleeping when the chip gets quicker") {
  qspi::BusyTimer timer(1ms);
  CHECK(timer.sleep() == 0ns);
  timer.learn(320us);
  timer.learn(320us);
  timer.learn(400us);
  CHECK(timer.sleep() > 300us);
  CHECK(timer.sleep() < 320us);
  for (int look = 0; look < 3; ++look) timer.overslept();
  CHECK(timer.sleep() < 160us);
}

TEST_CASE("asking for a wider capture window slows SCLK, or is refused") {
  QspiBench bench({.init = false});
  qspi::SpiNandConfig config = bench.board.driver_config();
  config.capture_points = 3;
  qspi::SpiNand careful(bench.board, config);
  REQUIRE(careful.init() == Status::ok);
  CHECK(careful.controller().bus().divider == 1);
  const qspi::CaptureWindow window = careful.capture_window();
  CHECK(careful.controller().bus().capture > window.first);
  CHECK(careful.controller().bus().capture < window.first + window.points - 1);

  config.capture_points = 33;
  CHECK(qspi::SpiNand(bench.board, config).init() == Status::no_capture_point);
}

TEST_CASE("counts that do not fit their fields are refused, and exact divisions are found") {
  qspi::AcTable ac;
  ac.period = qspi::Picoseconds(9'615);
  ac.tWH = ac.tWL = ac.tSUDAT = ac.tHDDAT = 4ns;
  CHECK(settings_for(ac, {208'000'000})->divider == 1);
  CHECK(settings_for(ac, {208'100'000})->divider == 2);
  ac.tCS = 2550ns;
  CHECK(settings_for(ac, {100'000'000})->cs_high == 255);
  ac.tCS = 2551ns;
  CHECK_FALSE(settings_for(ac, {100'000'000}));
}

TEST_CASE("four blocks are written and read at 98% of what the datasheet allows") {
  const double mhz = GENERATE(104, 80);
  const std::string part = mhz == 104 ? "MX35UF2GE4AC" : "MX35UF1GE4AC";
  const auto session = bench::make_qspi_controller()->open(
      load_part(part),
      QspiBench::options_for(
          {.part = part, .mhz = mhz, .settings = {"busy_scale=1", "board_delay=10ns"}}));
  constexpr int kPages = 4 * kPagesPerBlock;
  const Bytes data = pattern(kPages * kPage);
  Bytes back(data.size());
  session->erase(0, data.size());
  const double program = rate_of(*session, data.size(), [&] { session->program(0, data); });
  const double read = rate_of(*session, data.size(), [&] { session->read(0, back); });
  CHECK(back == data);

  // In microseconds: tPROG is 360, tRD 80 and tRCBSY 60.
  const double transfer = 2 * kPage / mhz;
  const double program_limit = kPage / (transfer + 360);
  const double read_limit = kPages * kPage / (80 + kPages * (transfer + (mhz == 104 ? 60 : 0)));
  CHECK(program / program_limit >= 0.98);
  CHECK(program / program_limit <= 1);
  CHECK(read / read_limit >= 0.98);
  CHECK(read / read_limit <= 1);
  CHECK(std::abs(session->limits().program / program_limit - 1) < 1e-3);
  CHECK(std::abs(session->limits().read / read_limit - 1) < 1e-3);
  CHECK(session->rig().finish().devices.at(0).breaches.empty());
}

TEST_CASE("skipping idle clocks changes no pin, finding or time") {
  const unsigned stall_percent = GENERATE(0, 30);
  struct Record {
    std::vector<std::pair<std::int64_t, bench::QspiBoard::PinLevels>> changes;
    std::string report;
    std::uint64_t clocks = 0, skipped = 0;
  };
  const auto record = [&](bool skip_idle) {
    QspiBench bench(
        {.mhz = 60,
         .stall_percent = stall_percent,
         .skip_idle = skip_idle,
         .settings = {"busy_scale=1", "busy=random", "board_delay=6ns", "hang=program:3"},
         .init = false});
    Record result;
    {
      const PinWatch watch(bench.board, [&](const auto& pins) {
        if (!result.changes.empty() && result.changes.back().second == pins) return;
        result.changes.emplace_back(bench.board.time().ps(), pins);
      });
      REQUIRE(bench.nand.init() == Status::ok);
      REQUIRE(bench.nand.erase(1) == Status::ok);
      for (std::uint32_t page = 0; page < 3; ++page) {
        CHECK(bench.nand.program_page(64 + page, 0, pattern(64)) ==
              (page < 2 ? Status::ok : Status::timeout));
      }
      CHECK(bench.bus.poll(op::get_feature(Feature::status), {0x02, 0x02, 100us, 30us}).status ==
            Status::timeout);
      exercise_bus(bench);
      bench.command(op::block_erase(0));  // Without WEL, so that there is a finding to compare.
      bench.board.run_for(20_us);
    }
    result.report = to_json(bench.board.finish());
    result.clocks = bench.board.clocks();
    result.skipped = bench.board.skipped_clocks();
    return result;
  };
  const Record with = record(true);
  const Record without = record(false);
  CHECK(without.skipped == 0);
  CHECK(with.skipped > with.clocks / 2);
  CHECK(with.clocks == without.clocks);
  CHECK((with.changes == without.changes));
  CHECK_THAT(with.report, contains("no-write-enable"));
  CHECK(with.report == without.report);
}

}  // namespace veriflash::test
