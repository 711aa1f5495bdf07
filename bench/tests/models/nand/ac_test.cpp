// A bench for every row of every AC table, and of every ONFI timing mode.
#include <algorithm>
#include <functional>
#include <map>

#include "core/text.hpp"
#include "host.hpp"
#include "nand/rules.hpp"

namespace veriflash::test {
namespace {

using Limits = std::map<std::string, Time>;

/// A host that keeps every limit, but leaves just `gap` between one rule's two edges.
using Duty = void (*)(NandHost& h, Time gap, const Limits& ac);
/// How long after its edge the chip keeps a promise.
using Promise = Time (*)(NandHost& h, const Limits& ac);

/// A 70h whose WE# is low, with everything else long since steady.
Probe& before_command(NandHost& h, int opcode = 0x70) {
  return h.set(cle, 1).drive(opcode).set(we_n, 0).wait(kLong);
}
Probe& before_address(NandHost& h, int byte = 0x00) {
  return h.set(ale, 1).drive(byte).set(we_n, 0).wait(kLong);
}
/// Latches, and takes back CLE, ALE and I/O as soon as any mode allows.
Probe& latch(Probe& p) { return p.set(we_n, 1).wait(20_ns).set(cle, 0).set(ale, 0).release(); }
/// A data cycle whose WE# rises `gap` after that of the address cycle which is under way.
void data_after(NandHost& h, Time gap, const Limits& ac) {
  latch(h)
      .drive(0x5A)
      .wait(gap - 20_ns - ac.at("tWP"))
      .set(we_n, 0)
      .wait(ac.at("tWP"))
      .set(we_n, 1);
}
Probe& loading(NandHost& h) { return h.open(0x80, 0).drive(0x5A).wait(kLong); }

// clang-format off
const std::map<std::string, Duty> kDuties = {
  {"tCLS", [](NandHost& h, Time gap, const Limits&) { h.drive(0x70).set(we_n, 0).wait(kLong).set(cle, 1).wait(gap).set(we_n, 1); }},
  {"tCLH", [](NandHost& h, Time gap, const Limits&) { before_command(h).set(we_n, 1).wait(gap).set(cle, 0); }},
  {"tALS", [](NandHost& h, Time gap, const Limits&) { h.command(0x90).drive(0).set(we_n, 0).wait(kLong).set(ale, 1).wait(gap).set(we_n, 1); }},
  {"tALH", [](NandHost& h, Time gap, const Limits&) { before_address(h.command(0x90)).set(we_n, 1).wait(gap).set(ale, 0); }},
  {"tCS", [](NandHost& h, Time gap, const Limits&) { h.set(ce_n, 1); before_command(h).set(ce_n, 0).wait(gap).set(we_n, 1); }},
  {"tCH", [](NandHost& h, Time gap, const Limits&) { before_command(h).set(we_n, 1).wait(gap).set(ce_n, 1); }},
  {"tDS", [](NandHost& h, Time gap, const Limits&) { before_command(h, 0x71).drive(0x70).wait(gap).set(we_n, 1); }},
  {"tDH", [](NandHost& h, Time gap, const Limits&) { before_command(h).set(we_n, 1).wait(gap).release(); }},
  {"tWP", [](NandHost& h, Time gap, const Limits&) { loading(h).set(we_n, 0).wait(gap).set(we_n, 1); }},
  {"tWH", [](NandHost& h, Time gap, const Limits&) { loading(h).set(we_n, 0).wait(kLong).set(we_n, 1).wait(gap).set(we_n, 0); }},
  {"tWC", [](NandHost& h, Time gap, const Limits& ac) { loading(h).set(we_n, 0).wait(ac.at("tWP")).set(we_n, 1).wait(gap - ac.at("tWP")).set(we_n, 0); }},
  {"tADL", [](NandHost& h, Time gap, const Limits& ac) { before_address(h.command(0x80).address(Words(h.row_cycles + 1))); data_after(h, gap, ac); }},
  {"tWW", [](NandHost& h, Time gap, const Limits&) { h.set(wp_n, 0); before_command(h, 0x80).set(wp_n, 1).wait(gap).set(we_n, 1); }},
  {"tRP", [](NandHost& h, Time gap, const Limits&) { h.command(0x70).set(re_n, 0).wait(gap).set(re_n, 1); }},
  {"tREH", [](NandHost& h, Time gap, const Limits&) { h.command(0x70).set(re_n, 0).wait(kLong).set(re_n, 1).wait(gap).set(re_n, 0); }},
  {"tRC", [](NandHost& h, Time gap, const Limits& ac) { h.command(0x70).set(re_n, 0).wait(ac.at("tRP")).set(re_n, 1).wait(gap - ac.at("tRP")).set(re_n, 0); }},
  {"tRR", [](NandHost& h, Time gap, const Limits&) { h.start_read(0).wait(kLong).wait_for_ready(); h.wait(gap).set(re_n, 0); }},
  {"tWHR", [](NandHost& h, Time gap, const Limits&) { latch(before_command(h)).wait(gap - 20_ns).set(re_n, 0); }},
  {"tRHW", [](NandHost& h, Time gap, const Limits&) { h.command(0x70).set(re_n, 0).wait(kLong).set(re_n, 1).wait(gap).set(we_n, 0); }},
  {"tCLR", [](NandHost& h, Time gap, const Limits&) { before_command(h).set(we_n, 1).wait(kLong).release().wait(kLong).set(cle, 0).wait(gap).set(re_n, 0); }},
  {"tAR", [](NandHost& h, Time gap, const Limits&) { before_address(h.command(0x90)).set(we_n, 1).wait(kLong).release().wait(kLong).set(ale, 0).wait(gap).set(re_n, 0); }},
  {"tIR", [](NandHost& h, Time gap, const Limits&) {
     h.command(0x70).drive(0).wait(kLong);
     if (gap < 0_ns) h.set(re_n, 0).wait(0_ns - gap).release(); else h.release().wait(gap).set(re_n, 0); }},
  {"tCCS", [](NandHost& h, Time gap, const Limits&) { latch(before_command(h.start_read(0).ready().command(0x05).column(4), 0xE0)).wait(gap - 20_ns).set(re_n, 0); }},
};
// clang-format on

/// The rules that the marked rows cannot be broken without.
const std::map<std::string, Names> kCompanions = {{"tIR", {"bus-contention", "tIR"}}};

Time time_until(Probe& p, const std::function<bool()>& done) {
  const Time start = p.now();
  while (!done()) {
    if (p.outputs().next == Time::never()) return Time::never();
    p.wait_until(p.outputs().next);
  }
  return p.now() - start;
}
Time until_valid(Probe& p) {
  return time_until(p, [&p] { return p.valid() && (p.outputs().bus & 0xFF) == 0xC2; });
}
Time until_invalid(Probe& p) {
  return time_until(p, [&p] { return !p.valid() || (p.outputs().bus & 0xFF) != 0xC2; });
}
Time until_floating(Probe& p) {
  return time_until(p, [&p] { return p.outputs().driven == 0; });
}
NandHost& id(NandHost& h) { return h.command(0x90).address({0x00}); }
Probe& reading(NandHost& h) { return id(h).set(re_n, 0).wait(kLong); }

// clang-format off
const std::map<std::string, Promise> kPromises = {
  {"tREA", [](NandHost& h, const Limits&) { return until_valid(id(h).set(re_n, 0)); }},
  {"tCEA", [](NandHost& h, const Limits&) { return until_valid(id(h).set(ce_n, 1).wait(kLong).set(re_n, 0).wait(kLong).set(ce_n, 0)); }},
  {"tOH", [](NandHost& h, const Limits&) { return until_invalid(reading(h).set(re_n, 1)); }},
  {"tRLOH", [](NandHost& h, const Limits& ac) { return until_invalid(reading(h).set(re_n, 1).wait(ac.at("tREH")).set(re_n, 0)); }},
  {"tCOH", [](NandHost& h, const Limits&) { return until_invalid(reading(h).set(ce_n, 1)); }},
  {"tRHZ", [](NandHost& h, const Limits&) { return until_floating(reading(h).set(re_n, 1)); }},
  {"tCHZ", [](NandHost& h, const Limits&) { return until_floating(reading(h).set(ce_n, 1)); }},
  {"tWB", [](NandHost& h, const Limits&) { return before_command(h, 0xFF).set(we_n, 1).wait_for_ready(false); }},
};

Probe& power_on(Probe& p) { return p.set(vcc, 0).wait(kLong).set(vcc, 1); }
NandHost& scrambling(NandHost& h) { return h.set_feature(0xB0, 0x02); }

/// Each starts an operation, and gives how long it takes, between the edges that the figures show.
const std::map<std::string, Time (*)(NandHost&)> kBusyTimes = {
  {"tR", [](NandHost& h) { return h.start_read(0).read_time(); }},
  {"tRCBSY", [](NandHost& h) { return h.start_read(0).ready().command(0x31).read_time(); }},
  {"tPROG", [](NandHost& h) { return h.start_program(0, {0}).busy_time(); }},
  {"tPROG_RAND", [](NandHost& h) { return scrambling(h).start_program(0, {0}).busy_time(); }},
  {"tCBSY", [](NandHost& h) { return h.start_program(0, {0}, 0x15).busy_time(); }},
  {"tCBSY_RAND", [](NandHost& h) { return scrambling(h).start_program(0, {0}, 0x15).busy_time(); }},
  {"tDBSY", [](NandHost& h) {
     const Time program = h.start_program(0, {0}, 0x11).busy_time();
     CHECK(h.command(0xFF).ready().start_erase(0, 0xD1).busy_time() == program);
     return program; }},
  {"tFEAT", [](NandHost& h) {
     const Time set = h.start_set_feature(0x90, 0).busy_time();
     CHECK(h.command(0xEE).address({0x90}).busy_time() == set);
     return set; }},
  {"tOBSY", [](NandHost& h) { return h.set_feature(0x90, 3).start_program(0, {0}).ready().start_program(2, {0}).busy_time(); }},
  {"tPBSY", [](NandHost& h) { h.set(wp_n, 0); return h.start_erase(1).busy_time(); }},
  {"tERASE", [](NandHost& h) { return h.start_erase(1).busy_time(); }},
  {"tERASE:two-plane", [](NandHost& h) { return h.start_erase(0, 0xD1).ready().start_erase(1).busy_time(); }},
  {"tRST:idle", [](NandHost& h) { return h.command(0xFF).busy_time(); }},
  {"tRST:read", [](NandHost& h) { return h.start_read(0).command(0xFF).busy_time(); }},
  {"tRST:program", [](NandHost& h) { return h.start_program(0, {0}).command(0xFF).busy_time(); }},
  {"tRST:erase", [](NandHost& h) { return h.start_erase(0).command(0xFF).busy_time(); }},
  {"power-up", [](NandHost& h) {
     const Time high = power_on(h).wait_for_ready(false);
     return high + h.wait_for_ready(); }},
};
// clang-format on

void check_duty(const std::string& part, const std::string& options, const std::string& rule,
                const Limits& ac, const Names& fired) {
  const Time limit = ac.at(rule);
  NandHost at_limit(part, options);
  kDuties.at(rule)(at_limit, limit, ac);
  CHECK(at_limit.rules() == kNone);
  CHECK(at_limit.timing(rule).worst == limit);

  NandHost early(part, options);
  kDuties.at(rule)(early, limit - 1_ps, ac);
  Names rules = early.errors();
  std::ranges::sort(rules);
  CHECK(rules == fired);
  CHECK(early.warnings() == kNone);
}

void check_promise(const std::string& part, const std::string& options, const std::string& symbol,
                   const Limits& ac) {
  NandHost h(part, options);
  CHECK(kPromises.at(symbol)(h, ac) == ac.at(symbol));
  CHECK(h.rules() == kNone);
}

void check_busy_time(const std::string& part, const AcRow& row) {
  NandHost typical(part), slowest(part, "busy=max");
  CHECK(kBusyTimes.at(row.symbol)(typical) == row.typ.value_or(*row.max));
  CHECK(kBusyTimes.at(row.symbol)(slowest) == *row.max);
  CHECK(typical.errors() == kNone);
}

void check_power_on_delay(const std::string& part, const AcRow& row) {
  NandHost typical(part), slowest(part, "busy=max busy_scale=0.1");
  CHECK(power_on(typical).wait_for_ready(false) == 0_ns);
  CHECK(power_on(slowest).wait_for_ready(false) == *row.max);
}

void check_partial_programs(const std::string& part, const AcRow& row) {
  NandHost h(part);
  if (row.symbol == "NOP:otp") h.set_feature(0x90, 1);
  for (unsigned i = 0; i < row.count; ++i) h.program(2, {0}, i);
  CHECK(h.rules() == kNone);
  h.program(2, {0}, row.count);
  CHECK(h.rules() == Names{"NOP"});
}

Limits datasheet_limits(const std::string& part) {
  Limits ac;
  for (const AcRow& row : read_ac_table("nand/" + part_facts(part).at("ac_table"))) {
    if (row.min || row.max) ac[row.symbol] = row.min ? *row.min : *row.max;
  }
  return ac;
}

}  // namespace

TEST_CASE("every row of a NAND's AC tables holds to the picosecond", "[ac]") {
  const std::string part = GENERATE(from_range(parts_in("nand/parts.tsv")));
  const Limits ac = datasheet_limits(part);
  for (const AcRow& row : read_ac_table("nand/" + part_facts(part).at("ac_table"))) {
    const std::string& symbol = row.symbol;
    INFO(part << ' ' << symbol);
    if (row.kind == AcRow::Kind::marked && symbol == "tDBSY") {
      CHECK(NandHost(part).start_program(0, {0}, 0x11).rules() == Names{"unknown-command"});
    } else if (row.kind == AcRow::Kind::marked) {
      check_duty(part, "", symbol, ac, kCompanions.at(symbol));
    } else if (row.count > 0) {
      check_partial_programs(part, row);
    } else if (row.kind == AcRow::Kind::host) {
      check_duty(part, "", symbol, ac, {symbol});
    } else if (symbol == "power-up:to-busy") {
      check_power_on_delay(part, row);
    } else if (kPromises.contains(symbol)) {
      check_promise(part, "", symbol, ac);
    } else {
      check_busy_time(part, row);
    }
  }
}

TEST_CASE("every timing rule of parallel NAND has an AC row", "[ac]") {
  const Limits ac = datasheet_limits(kLf);
  for (const RuleInfo& rule : own_rules(nand::rules())) {
    INFO(rule.name);
    CHECK((rule.kind == RuleKind::protocol || ac.contains(std::string(rule.name))));
  }
}

TEST_CASE("every parameter of every ONFI timing mode holds to the picosecond", "[ac]") {
  const std::string mode = GENERATE("onfi0", "onfi1", "onfi2", "onfi3", "onfi4", "onfi5");
  Limits ac;
  for (const Row& row : read_table("nand/onfi_modes.tsv")) {
    ac[row.at("symbol")] = parse_time(row.at(mode) + "ns");
  }
  for (const auto& [symbol, limit] : ac) {
    INFO(mode << ' ' << symbol);
    if (symbol == "tWW") {  // ONFI counts to the fall of WE#.
      for (const Time gap : {limit, limit - 1_ps}) {
        NandHost h(kLf, "timing=" + mode);
        h.set(wp_n, 0).wait(gap);
        CHECK(h.command(0x60).rules() == (gap == limit ? Names{} : Names{"tWW"}));
      }
    } else if (kDuties.contains(symbol)) {
      check_duty(kLf, "timing=" + mode, symbol, ac,
                 limit == 0_ns ? kCompanions.at(symbol) : Names{symbol});
    } else {
      check_promise(kLf, "timing=" + mode, symbol, ac);
    }
  }
}

TEST_CASE("the gap after E0h breaks only the longer of tWHR and tCCS", "[ac]") {
  const auto [part, options, rule, limit] =
      GENERATE(table<std::string, std::string, std::string, Time>({
          {kLf, "", "tCCS", 60_ns},
          {kUf, "timing=onfi4", "tCCS", 80_ns},
          {kLf, "timing=onfi1", "tWHR", 80_ns},
      }));
  for (const Time gap : {limit, limit - 1_ps, 40_ns}) {
    NandHost h(part, options);
    kDuties.at("tCCS")(h, gap, {});
    CHECK(h.rules() == (gap == limit ? kNone : Names{rule}));
  }
}

// Figure 13. The MX30UF's tCCS is 80 ns, and the MX30LF's 60 ns.
TEST_CASE("the gap after 85h breaks only the longer of tADL and tCCS", "[ac]") {
  const auto [part, rule, limit] =
      GENERATE(table<std::string, std::string, Time>({{kLf, "tADL", 70_ns}, {kUf, "tCCS", 80_ns}}));
  for (const Time gap : {limit, limit - 1_ps, 40_ns}) {
    NandHost h(part);
    before_address(h.open(0x80, 0).data({1}).command(0x85).address({8}));
    data_after(h, gap, datasheet_limits(part));
    CHECK(h.rules() == (gap == limit ? kNone : Names{rule}));
  }
}

TEST_CASE("a command after E0h brings tWHR back", "[ac]") {
  NandHost h;
  h.start_read(0).ready().command(0x05).column(4).command(0xE0);
  kDuties.at("tWHR")(h, 40_ns, {});
  CHECK(h.rules() == Names{"tWHR"});
}

// Figure 26
TEST_CASE("tADL also holds after EFh", "[ac]") {
  const std::string options = GENERATE("", "timing=onfi5");
  for (const Time gap : {70_ns, 70_ns - 1_ps}) {
    NandHost h(kLf, options);
    before_address(h.command(0xEF), 0x90);
    data_after(h, gap, datasheet_limits(kLf));
    CHECK(h.errors() == (gap == 70_ns ? kNone : Names{"tADL"}));
    CHECK(h.warnings() == kNone);
    CHECK(h.timing("tADL").worst == gap);
  }
}

TEST_CASE("a command inside tWB is a warning, and the status still says ready", "[ac]") {
  for (const Time gap : {100_ns, 100_ns - 1_ps}) {
    NandHost h;
    before_command(h, 0xFF).set(we_n, 1).wait(10_ns).drive(0x70).set(we_n, 0);
    h.wait(gap - 10_ns).set(we_n, 1);
    CHECK(h.warnings() == (gap == 100_ns ? Names{} : Names{"tWB"}));
    CHECK(h.errors() == kNone);
  }
  NandHost h;
  before_command(h, 0xFF).set(we_n, 1).wait(10_ns).drive(0x70).set(we_n, 0).wait(10_ns);
  latch(h).wait(40_ns).set(re_n, 0).wait(16_ns);
  CHECK(h.outputs().bus == 0xE0);
  CHECK(h.wait(4_ns).outputs().bus == 0x80);
}

TEST_CASE(
    "EDO reads at the shortest cycle are valid at the next fall of RE#, and not at its rise") {
  const std::string part = GENERATE(kLf, kUf, kAd);
  const Limits ac = datasheet_limits(part);
  NandHost h(part);
  h.put(0, {0x11, 0x22, 0x33});
  h.start_read(0).ready().set(re_n, 0);
  for (const int byte : {0x11, 0x22, 0x33}) {
    h.wait(ac.at("tRP")).set(re_n, 1);
    CHECK(h.outputs().invalid == 0xFF);
    CHECK(h.outputs().bus == (byte ^ 0xFF));
    h.wait(ac.at("tRC") - ac.at("tRP")).set(re_n, 0);
    CHECK(h.valid());
    CHECK(h.outputs().bus == byte);
  }
  CHECK(h.rules() == kNone);
}

TEST_CASE("a change at the instant of the WE# edge is one hold error, and the old value counts") {
  NandHost h;
  before_command(h).drive(0xFF).set(we_n, 1).wait(kLong).set(cle, 0).release().wait(kLong);
  CHECK(h.bytes(1) == Words{0xE0});
  CHECK(h.rules() == Names{"tDH"});
  CHECK_THAT(h.text(), contains("data hold after WE# high is 0.000 ns, at least 5 ns required"));
}

TEST_CASE("CLE, ALE or I/O that clear only after RE# has fallen give a negative gap") {
  NandHost h;
  h.command(0x70).set(cle, 1).set(ale, 1).drive(0).wait(kLong).set(re_n, 0);
  h.wait(1_ns).set(cle, 0).wait(1_ns).set(ale, 0).wait(1_ns).release().wait(kLong).set(re_n, 1);
  CHECK(h.rules() == Names{"bus-contention", "tCLR", "tAR", "tIR"});
  CHECK_THAT(h.text(), contains("CLE low to RE# low is -1.000 ns, at least 10 ns required"));
  CHECK(h.timing("tAR").worst == 0_ns - 2_ns);
  CHECK(h.timing("tIR").worst == 0_ns - 3_ns);
}

TEST_CASE("a timing finding names its first edge and the cycle") {
  NandHost h;
  kDuties.at("tWHR")(h, 50_ns, {});
  CHECK(h.text() ==
        "veriflash: error: flash: 1550.000 ns: tWHR: WE# high to RE# low is 50.000 ns, at least 60 "
        "ns required\n  note: WE# rose at 1500.000 ns, latching 70h (read status)\n");
}

TEST_CASE("setup times hold for low levels, and a late CE# does not hide a short WE# high time") {
  NandHost low;
  before_command(low.open(0x80, 0), 0x00).set(cle, 0).wait(9_ns).set(we_n, 1);
  CHECK(low.rules() == Names{"tCLS"});

  NandHost late;
  before_command(late).set(we_n, 1).wait(5_ns).set(ce_n, 1).wait(1_ns).set(we_n, 0);
  late.wait(kLong).set(ce_n, 0).wait(kLong).set(we_n, 1);
  CHECK(late.rules() == Names{"tWH"});
}

TEST_CASE("the upper lanes of a 16-bit part are timed in page data and free in commands") {
  NandHost h(kUf16);
  before_command(h).drive(0xAA70).wait(1_ps).set(we_n, 1).wait(1_ps).drive(0x5570);
  h.wait(kLong).set(cle, 0).release().wait(kLong);
  CHECK(h.rules() == kNone);
  loading(h).set(we_n, 0).wait(kLong).drive(0x015A).wait(1_ns).set(we_n, 1).wait(1_ns).drive(0x5A);
  CHECK(h.rules() == Names{"tDS", "tDH"});
}

TEST_CASE("timing=off checks no gap and answers at once, but stays busy") {
  NandHost h(kLf, "timing=off");
  h.set(cle, 1).drive(0x70).set(we_n, 0).wait(1_ps).set(we_n, 1).set(cle, 0).release().wait(1_ps);
  CHECK(h.set(re_n, 0).valid());
  CHECK(h.outputs().bus == 0xE0);
  CHECK(h.wait(1_ps).set(re_n, 1).outputs().driven == 0);
  h.wait(1_ps);
  h.start_read(0).wait_for_ready();
  CHECK(h.now() - h.latched == 25_us);
  CHECK(h.rules() == kNone);
}

TEST_CASE("a read that starts as WE# rises breaks only timing rules, and gets its answer") {
  const bool timed = GENERATE(true, false);
  NandHost h(kLf, timed ? "" : "timing=off");
  before_address(h.command(0x90)).set(we_n, 1).set(ale, 0).release().set(re_n, 0);
  CHECK(until_valid(h) == (timed ? 16_ns : 1_ps));
  CHECK(h.rules() == (timed ? Names{"tALH", "tDH", "tWHR", "tAR"} : kNone));
}

}  // namespace veriflash::test
