// A bench for every row of Tables 22, 27 and 28, on both parts and in both SPI modes.
#include <functional>
#include <map>

#include "core/text.hpp"
#include "host.hpp"
#include "support/vectors.hpp"

namespace veriflash::test::spi {
namespace {

constexpr const char* kAcTable = "spinand/ac.tsv";

/// The first `bits` bits of 06h, in a new frame.
void begin_write_enable(Host& host, int bits) {
  host.select();
  for (int bit = 7; bit > 7 - bits; --bit) host.clock(0x06 >> bit);
}

/// Its last four bits, of which the first has had its rising edge.
void end_write_enable(Host& host) {
  host.wait(10_ns);
  for (const int bit : {1, 1, 0}) host.clock(bit);
  host.deselect();
  CHECK(host.status() == kWel);
}

/// 06h with a hold of one clock in its middle. Each gap lies between HOLD# and a rise of SCLK.
void write_enable_with_hold(Host& host, Time tCHHL, Time tHD, Time tCHHH, Time tHC) {
  const auto clock_around_hold_edge = [&](bool level, Time after, Time before) {
    host.wait(4_ns).set(sclk, 0).wait(after - 4_ns);
    host.set_hold(level);
    host.wait(before).set(sclk, 1);
  };
  begin_write_enable(host, 3);
  host.set(sclk, 0).wait(10_ns).set(sclk, 1);
  clock_around_hold_edge(false, tCHHL, tHD);
  clock_around_hold_edge(true, tCHHH, tHC);
  end_write_enable(host);
}

void write_protection_register(Host& host) {
  host.select();
  host.send({0x1F, 0xA0, 0x80});
  host.rest();
  host.wait(5_ns).set(cs_n, 1);
}

void power_up(Host& host, Time off, Time on) {
  host.set(vcc, 0).wait(off).set(vcc, 1).wait(on);
  CHECK(host.read_id()[0] == 0xC2);
}

/// Each makes its gap exactly as long as it is told, and keeps every other rule.
const std::map<std::string, std::function<void(Host&, Time)>> kDuties{
    {"tPWD", [](Host& host, Time gap) { power_up(host, gap, 3_ms); }},
    {"tVSL", [](Host& host, Time gap) { power_up(host, 1_ms, gap); }},
    {"tVSL:table22", [](Host& host, Time gap) { power_up(host, 1_ms, gap); }},
    {"fC",
     [](Host& host, Time gap) {
       host.set_period(gap);
       host.read_cache(0, 2);
     }},
    {"fC:nor_read",
     [](Host& host, Time gap) {
       host.program_fuses(0x02);
       host.set_period(gap);
       CHECK(host.frame({0x03, 0, 0, 0}, 1) == Data{0xFF});
     }},
    {"fC:continuous_read",
     [](Host& host, Time gap) {
       host.set_feature(0xB0, kEccEn | kCont | kQe);
       host.set_period(gap);
       host.select();
       host.send({0x6B, 0, 0, 0});
       host.receive(kMain, 4);
       host.deselect();
     }},
    {"tCHHL", [](Host& host, Time gap) { write_enable_with_hold(host, gap, 9_ns, 9_ns, 9_ns); }},
    {"tHD", [](Host& host, Time gap) { write_enable_with_hold(host, 9_ns, gap, 9_ns, 9_ns); }},
    {"tCHHH", [](Host& host, Time gap) { write_enable_with_hold(host, 9_ns, 9_ns, gap, 9_ns); }},
    {"tHC", [](Host& host, Time gap) { write_enable_with_hold(host, 9_ns, 9_ns, 9_ns, gap); }},
    {"tCS",
     [](Host& host, Time gap) {
       begin_write_enable(host, 8);
       host.rest();
       host.wait(5_ns).set(cs_n, 1).wait(gap);
       CHECK(host.status() == kWel);
     }},
    {"tCHSH",
     [](Host& host, Time gap) {
       begin_write_enable(host, 7);
       host.high = gap;
       host.clock(0);
       host.set(cs_n, 1).wait(5_ns);
       host.rest();
       host.wait(50_ns);
       host.high = 10_ns;
       CHECK(host.status() == kWel);
     }},
    {"tSLCH",
     [](Host& host, Time gap) {
       // In mode 3 the leading fall comes with CS#, which leaves it no time to break tWL.
       host.put(0);
       host.wait(10_ns).set(cs_n, 0).set(sclk, 0).wait(gap).set(sclk, 1).wait(10_ns);
       for (int bit = 6; bit >= 0; --bit) host.clock(0x06 >> bit);
       host.deselect();
       CHECK(host.status() == kWel);
     }},
    {"tSHCH",
     [](Host& host, Time gap) {
       begin_write_enable(host, 8);
       host.set(sclk, 0).wait(5_ns).set(cs_n, 1).wait(gap).set(sclk, 1).wait(50_ns);
       host.rest();
       CHECK(host.status() == kWel);
     }},
    {"tCHSL",
     [](Host& host, Time gap) {
       host.set(sclk, 0).wait(10_ns).set(sclk, 1).wait(gap);
       CHECK(host.read_id()[0] == 0xC2);
     }},
    {"tSUDAT",
     [](Host& host, Time gap) {
       begin_write_enable(host, 4);
       host.fall();
       host.put(1);
       host.wait(10_ns);
       host.put(0);
       host.wait(gap).set(sclk, 1);
       end_write_enable(host);
     }},
    {"tHDDAT",
     [](Host& host, Time gap) {
       begin_write_enable(host, 4);
       host.set(sclk, 0).wait(10_ns).set(sclk, 1).wait(gap);
       host.put(1);
       end_write_enable(host);
     }},
    {"tWH",
     [](Host& host, Time gap) {
       begin_write_enable(host, 4);
       host.set(sclk, 0).wait(10_ns).set(sclk, 1).wait(gap).set(sclk, 0);
       end_write_enable(host);
     }},
    {"tWL",
     [](Host& host, Time gap) {
       begin_write_enable(host, 4);
       host.set(sclk, 0).wait(gap).set(sclk, 1);
       end_write_enable(host);
     }},
    {"tWPS",
     [](Host& host, Time gap) {
       host.set_feature(0xA0, 0x80);
       host.set_wp(false);
       host.wait(gap);
       write_protection_register(host);
     }},
    {"tWPH",
     [](Host& host, Time gap) {
       host.set_feature(0xA0, 0x80);
       write_protection_register(host);
       host.wait(gap);
       host.set_wp(false);
     }},
    {"tRST:continuous_read",
     [](Host& host, Time gap) {
       host.set_feature(0xB0, kEccEn | kCont);
       host.poke(7, 0, {0x42});
       host.read(0, 0, kMain);
       host.wait_until(host.deselected_at() + gap);
       CHECK(host.read(7, 0, kMain)[0] == 0x42);
     }},
};

/// Leaves SCLK high, after the first bit of C2h, 1, with the second, 1, and the third, 0, to come.
void begin_id(Host& host) {
  host.select();
  host.send({0x9F, 0});
  host.put(0, 0);
  host.set(sclk, 0).wait(10_ns).set(sclk, 1).wait(10_ns);
}

/// SO as a letter: its valid level, x (with the complement of `coming` for two-state) or z.
char so(const Host& host, int coming) {
  const Outputs& out = host.outputs();
  if (out.driven == 0) return 'z';
  if (out.driven != kSo) return '?';
  if (host.valid(kSo)) return out.bus == kSo ? '1' : '0';
  return out.bus == (coming != 0 ? 0 : kSo) ? 'x' : '?';
}

struct OutputPromise {
  std::function<void(Host&)> cause;  ///< Ends at the edge that the time counts from.
  int coming;
  std::string before_and_at;
};

void launch_third_bit(Host& host) {
  begin_id(host);
  host.set(sclk, 0).wait(10_ns).set(sclk, 1).wait(10_ns).set(sclk, 0);
}

void enter_hold(Host& host) {
  launch_third_bit(host);
  host.wait(10_ns);
  host.set_hold(false);
}

const std::map<std::string, OutputPromise> kOutputPromises{
    {"tHO", {launch_third_bit, 0, "1x"}},
    {"tV", {launch_third_bit, 0, "x0"}},
    {"tDIS",
     {[](Host& host) {
        begin_id(host);
        host.rest();
        host.wait(10_ns).set(cs_n, 1);
      },
      1, "xz"}},
    {"tHZ", {enter_hold, 0, "xz"}},
    {"tLZ",
     {[](Host& host) {
        enter_hold(host);
        host.wait(50_ns);
        host.set_hold(true);
      },
      0, "z0"}},
};

void start_writing(Host& host, int opcode) {
  host.unlock();
  host.frame({0x06});
  host.row_command(opcode, 0x40);
}

struct BusyPromise {
  std::function<void(Host&)> cause;  ///< Its last frame starts the time.
  int busy_status;
};

const std::map<std::string, BusyPromise> kBusyPromises{
    {"tRD", {[](Host& host) { host.row_command(0x13, 5); }, kOip}},
    {"tRD_OTP",
     {[](Host& host) {
        host.set_feature(0xB0, kEccEn | kOtpen);
        host.row_command(0x13, 5);
      },
      kOip}},
    {"tRCBSY",
     {[](Host& host) {
        host.page_read(5);
        host.frame({0x31});
      },
      kCrbsy | kOip}},
    {"tPROG", {[](Host& host) { start_writing(host, 0x10); }, kWel | kOip}},
    {"tERS", {[](Host& host) { start_writing(host, 0xD8); }, kWel | kOip}},
    {"tRST:idle", {[](Host& host) { host.frame({0xFF}); }, kOip}},
    {"tRST:read",
     {[](Host& host) {
        host.row_command(0x13, 5);
        host.frame({0xFF});
      },
      kOip}},
    {"tRST:program",
     {[](Host& host) {
        start_writing(host, 0x10);
        host.frame({0xFF});
      },
      kOip}},
    {"tRST:erase",
     {[](Host& host) {
        start_writing(host, 0xD8);
        host.frame({0xFF});
      },
      kOip}},
};

void hold_duty(const AcRow& row, int mode, const std::string& part) {
  const Time limit = row.min.value();
  Host keeps(mode, "", part);
  kDuties.at(row.symbol)(keeps, limit);
  CHECK(keeps.text().empty());
  CHECK(keeps.timing(row.rule()).limit == limit);
  CHECK(keeps.timing(row.rule()).worst == limit);

  Host breaks(mode, "", part);
  kDuties.at(row.symbol)(breaks, limit - 1_ps);
  REQUIRE(breaks.broken() == Names{row.rule()});
  CHECK(breaks.warnings().empty());
  CHECK_THAT(
      breaks.findings()[0].message,
      contains(format(" is {}, at least {} required", in_ns(limit - 1_ps), in_best_unit(limit))));

  Host unchecked(mode, "timing=off", part);
  kDuties.at(row.symbol)(unchecked, limit - 1_ps);
  CHECK(unchecked.text().empty());
}

void hold_program_count(const AcRow& row, int mode, const std::string& part) {
  Host host(mode, "", part);
  host.unlock();
  host.set_feature(0xB0, 0x00);
  for (unsigned i = 0; i < row.count; ++i) host.program(9, static_cast<int>(i), {0x55});
  CHECK(host.text().empty());
  host.program(9, 100, {0x55});
  CHECK(host.warnings() == Names{"NOP"});
  CHECK(host.errors().empty());
}

void hold_output_promise(const AcRow& row, int mode, const std::string& part) {
  const OutputPromise& promise = kOutputPromises.at(row.symbol);
  Host host(mode, "", part);
  promise.cause(host);
  std::string seen;
  host.wait((row.max ? *row.max : row.min.value()) - 1_ps);
  seen += so(host, promise.coming);
  host.wait(1_ps);
  seen += so(host, promise.coming);
  CHECK(seen == promise.before_and_at);
  CHECK(host.text().empty());
}

void hold_busy_promise(const AcRow& row, int mode, const std::string& part) {
  const BusyPromise& promise = kBusyPromises.at(row.symbol);
  const auto status_after = [&](const std::string& options, Time time) {
    Host host(mode, options, part);
    promise.cause(host);
    const int status = host.status_at(host.deselected_at() + time);
    const bool aborts = row.symbol == "tRST:program" || row.symbol == "tRST:erase";
    CHECK(host.rules() == (aborts ? Names{"aborted"} : Names{}));
    return status;
  };
  const Time maximum = row.max.value();
  const Time typical = row.typ.value_or(maximum);
  CHECK(status_after("", typical - 1_ps) == promise.busy_status);
  CHECK(status_after("", typical) == 0);
  CHECK(status_after("busy=max", maximum - 1_ps) == promise.busy_status);
  CHECK(status_after("busy=max", maximum) == 0);
  CHECK(status_after("busy=random", maximum) == 0);
  CHECK(status_after("busy_scale=0.5 timing=off", typical / 2 - 1_ps) == promise.busy_status);
  CHECK(status_after("busy_scale=0.5 timing=off", typical / 2) == 0);
}

}  // namespace

TEST_CASE("every AC row holds to the picosecond", "[ac]") {
  const std::string part = GENERATE(from_range(parts_in("spinand/parts.tsv")));
  const int mode = GENERATE(0, 3);
  for (const AcRow& row : read_ac_table(kAcTable)) {
    CAPTURE(part, mode, row.symbol);
    if (row.kind == AcRow::Kind::marked) continue;
    if (row.symbol == "NOP") {
      hold_program_count(row, mode, part);
    } else if (row.kind == AcRow::Kind::host && kDuties.contains(row.symbol)) {
      hold_duty(row, mode, part);
    } else if (row.kind == AcRow::Kind::device && kOutputPromises.contains(row.symbol)) {
      hold_output_promise(row, mode, part);
    } else if (row.kind == AcRow::Kind::device && kBusyPromises.contains(row.symbol)) {
      hold_busy_promise(row, mode, part);
    } else {
      FAIL_CHECK("this row has no bench");
    }
  }
}

TEST_CASE("every timing rule of the report has an AC row", "[ac]") {
  Host host;
  Names rows;
  for (const AcRow& row : read_ac_table(kAcTable)) rows.push_back(row.rule());
  for (const TimingRow& timing : host.chip().instance().report().timing) {
    if (is_capture_rule(timing.rule)) continue;  // Options set their limits.
    CAPTURE(timing.rule);
    CHECK(std::count(rows.begin(), rows.end(), timing.rule) > 0);
  }
}

TEST_CASE("the 80 and 20 MHz limits apply only to their own commands", "[ac]") {
  Host host(GENERATE(0, 3));
  host.program_fuses(0x02);
  host.set_period(ac_row(kAcTable, "fC").min.value());
  host.frame({0x0B, 0, 0, 0, 0}, 4);
  host.set_feature(0xB0, kEccEn | kCont);
  host.row_command(0x13, 0);
  host.status();
  CHECK(host.text().empty());
}

TEST_CASE("a lower clock limit also holds for the opcode that turns out to have it", "[ac]") {
  Host host(GENERATE(0, 3));
  host.program_fuses(0x02);
  host.select();
  host.send({0x03});
  host.set_period(100_ns);
  host.send({0, 0, 0});
  host.deselect();
  CHECK(host.rules() == Names{"fC"});
  CHECK_THAT(host.text(), contains("the SCLK period is 20.000 ns, at least 50 ns required"));
  CHECK_THAT(host.text(), contains("whose clock limit is lower while SPI_NOR_EN is 1"));
}

TEST_CASE("setup and hold bind every lane that is sampled, and no other", "[ac]") {
  const int lanes = GENERATE(1, 4);
  const int lane = GENERATE(0, 1, 2, 3);
  const bool setup = GENERATE(true, false);
  CAPTURE(lanes, lane, setup);
  Host host;
  host.set_feature(0xB0, kEccEn | kQe);
  host.select();
  host.send({lanes == 4 ? 0x32 : 0x02, 0, 0});
  host.set(sclk, 0).drive(0x0).wait(9_ns);
  if (setup) host.drive(1 << lane);
  host.wait(1_ns).set(sclk, 1).wait(1_ns).drive(1 << lane);
  CHECK(host.rules() == (lane >= lanes ? Names{} : Names{setup ? "tSUDAT" : "tHDDAT"}));
}

TEST_CASE("dummy clocks sample nothing", "[ac]") {
  Host host;
  host.select();
  host.send({0x9F});
  for (int i = 0; i < 8; ++i) {
    host.set(sclk, 0).wait(10_ns).set(sclk, 1);
    host.put(i);
    host.wait(10_ns);
  }
  CHECK(host.receive(1) == Data{0xC2});
  CHECK(host.text().empty());
}

TEST_CASE("at 104 MHz a bit is wrong at the next rising edge and right at the falling one",
          "[ac]") {
  Host host(GENERATE(0, 3));
  host.select();
  host.send({0x9F, 0});
  host.put(0, 0);
  host.fall();
  int early = 0;
  int late = 0;
  for (int bit = 0; bit < 8; ++bit) {
    host.wait(4807_ps).set(sclk, 1);
    early = early << 1 | host.outputs().bus >> 1;
    host.wait(4808_ps).set(sclk, 0);
    late = late << 1 | host.outputs().bus >> 1;
  }
  CHECK(early == (0xC2 ^ 0xFF));
  CHECK(late == 0xC2);
  CHECK(host.text().empty());
}

TEST_CASE("with timing=off the outputs have no delay", "[ac]") {
  Host host(0, "timing=off");
  launch_third_bit(host);
  CHECK(so(host, 0) == '0');
  host.wait(1_ps).set(cs_n, 1);
  CHECK(so(host, 0) == 'z');
}

TEST_CASE("WP# has no limits unless it decides a write of A0h", "[ac]") {
  const auto [protection, configuration, address] =
      GENERATE(std::tuple{0x00, kEccEn, 0xA0}, std::tuple{0x80, kEccEn | kQe, 0xA0},
               std::tuple{0x80, kEccEn, 0xE0});
  Host host;
  host.set_feature(0xA0, protection);
  host.set_feature(0xB0, configuration);
  host.set_wp(false);
  host.select();
  host.send({0x1F, address, 0x80});
  host.set(cs_n, 1).wait(1_ns);
  host.set_wp(true);
  CHECK(host.text().empty());
}

}  // namespace veriflash::test::spi
