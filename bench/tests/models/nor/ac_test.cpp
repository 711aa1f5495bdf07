// Every row of every AC table, on every variant and at both supply ranges.
#include <algorithm>
#include <functional>
#include <map>

#include "core/text.hpp"
#include "host.hpp"
#include "support/scratch.hpp"

namespace veriflash::test::parallel_nor {
namespace {

constexpr std::uint32_t kF0 = 0xF0;

/// Makes the gap that a row limits exactly `gap` long, and keeps every other limit.
struct Duty {
  std::function<void(Host&, Time gap)> play;
  std::string options = {};
  bool at_most = false;
  std::string rule = {};  ///< If it is not the row's symbol.
};

/// A write with CE# low all through it, whose WE# pulse is from `fall` to `rise`.
void write_with(Host& host, Write cycle, Time fall, Time rise, std::vector<Edge> more = {}) {
  more.insert(more.begin(), {{0_ns, a, cycle.address},
                             {0_ns, kBusPin, cycle.data},
                             {0_ns, ce_n, 0},
                             {fall, we_n, 0},
                             {rise, we_n, 1}});
  host.play(more);
}

void f0_with(Host& host, std::vector<Edge> more) {
  write_with(host, {0, kF0}, 100_ns, 200_ns, std::move(more));
}

/// Two writes of F0h made by `strobe`, with the other strobe low all through.
void two_pulses(Host& host, Pin strobe, Time low, Time high) {
  const Pin other = strobe.shift == we_n.shift ? ce_n : we_n;
  host.drive(kF0).set(other, 0).wait(50_ns);
  host.set(strobe, 0).wait(low).set(strobe, 1).wait(high);
  host.set(strobe, 0).wait(100_ns).set(strobe, 1);
}

/// OE# falls `gap` after the end of `cycle`, with the bus let go in time.
void read_after(Host& host, Write cycle, Time gap) {
  host.set(a, cycle.address).drive(cycle.data).set(ce_n, 0).wait(10_ns).set(we_n, 0).wait(60_ns);
  if (gap < Time()) host.set(oe_n, 0).wait(Time() - gap);
  host.set(we_n, 1).release().wait(std::max(gap, Time())).set(oe_n, 0);
}

/// Ends a write of `cycle` at `end`.
void write_ending(Host& host, Write cycle, Time end) {
  host.wait_until(end - 60_ns);
  host.write(cycle.address, cycle.data);
}

void busy_reset(Host& host, Time pulse = 10_us) {
  host.command("sector-erase").wait(1_ms).set(reset_n, 0).wait(pulse).set(reset_n, 1);
}

void begin_read(Host& host) { host.set(ce_n, 0).set(oe_n, 0); }

void resuspend(Host& host, Time gap) {
  host.command("resume");
  write_ending(host, {0, 0xB0}, host.write_end() + gap);
}

// clang-format off
const std::map<std::string, Duty> kDuties{
  {"Trc", {[](Host& h, Time gap) {
     h.set(a, 8); begin_read(h); h.wait(gap).set(a, 16); }}},
  {"Twc", {[](Host& h, Time gap) { two_pulses(h, we_n, 50_ns, gap - 50_ns); }}},
  {"Tcwc", {[](Host& h, Time gap) {
     write_with(h, {0, kF0}, 0_ns, 50_ns,
                {{60_ns, ce_n, 1}, {gap, ce_n, 0}, {200_ns, we_n, 0}, {250_ns, we_n, 1}}); }}},
  {"Tsrw", {[](Host& h, Time gap) {
     f0_with(h, {}); h.release().wait(gap).set(a, 1).wait(20_ns).set(oe_n, 0); }}},
  // No gap short enough for Toeh is long enough for Tsrw.
  {"Toeh:read", {[](Host& h, Time gap) { read_after(h, {0, kF0}, gap); }, "waive=Tsrw"}},
  {"Toeh:polling", {[](Host& h, Time gap) { read_after(h, h.almost("program", 5, 0), gap); },
                    "waive=Tsrw"}},
  {"Tas", {[](Host& h, Time gap) { f0_with(h, {{100_ns - gap, a, 1}}); }}},
  {"Tah", {[](Host& h, Time gap) {
     write_with(h, {0, kF0}, 10_ns, 45_ns, {{10_ns + gap, a, 1}}); }}},
  {"Taso", {[](Host& h, Time gap) {
     h.command("program", 5, 0).set(a, 6).wait(gap); begin_read(h); }}},
  {"Taht", {[](Host& h, Time gap) {
     h.command("program", 5, 0); begin_read(h); h.play({{200_ns, oe_n, 1}, {200_ns + gap, a, 6}}); }}},
  {"Tds", {[](Host& h, Time gap) {
     write_with(h, {0, 0}, 100_ns, 200_ns, {{200_ns - gap, kBusPin, kF0}}); }}},
  {"Tdh", {[](Host& h, Time gap) { f0_with(h, {{200_ns + gap, kBusPin, 0}}); }}},
  {"Tcs", {[](Host& h, Time gap) { write_with(h, {0, kF0}, gap, 100_ns); }}},
  {"Tch", {[](Host& h, Time gap) { f0_with(h, {{200_ns + gap, ce_n, 1}}); }}},
  // Edges that fall together make a WE#-controlled write, so 1 ps is the closest that Tws gets.
  {"Tws", {[](Host& h, Time gap) {
     h.drive(kF0).set(we_n, 0).wait(gap).set(ce_n, 0).wait(50_ns).set(ce_n, 1); }}},
  {"Twh", {[](Host& h, Time gap) {
     h.drive(kF0).set(we_n, 0).wait(20_ns).set(ce_n, 0).wait(50_ns).set(ce_n, 1).wait(gap);
     h.set(we_n, 1); }}},
  {"Toes", {[](Host& h, Time gap) {
     h.drive(kF0).set(oe_n, 0).wait(50_ns).set(oe_n, 1).wait(gap);
     h.set(ce_n, 0).set(we_n, 0).wait(50_ns).set(we_n, 1); }}},
  {"Twp", {[](Host& h, Time gap) { two_pulses(h, we_n, gap, 100_ns); }}},
  {"Twph", {[](Host& h, Time gap) { two_pulses(h, we_n, 100_ns, gap); }}},
  {"Tcepw", {[](Host& h, Time gap) { two_pulses(h, ce_n, gap, 100_ns); }}},
  {"Tcepwh", {[](Host& h, Time gap) { two_pulses(h, ce_n, 100_ns, gap); }}},
  {"Tghwl", {[](Host& h, Time gap) {
     begin_read(h);
     h.play({{200_ns - gap, oe_n, 1}, {200_ns, we_n, 0}, {230_ns, kBusPin, kF0}, {280_ns, we_n, 1}}); }}},
  {"Tghel", {[](Host& h, Time gap) {
     h.drive(kF0).set(oe_n, 0).set(we_n, 0);
     h.play({{200_ns - gap, oe_n, 1}, {200_ns, ce_n, 0}, {280_ns, ce_n, 1}}); }}},
  {"Tvcs", {[](Host& h, Time gap) { h.wait_until(gap).set(ce_n, 0); }, "power_up=wait"}},
  {"Tvios", {.play = [](Host& h, Time gap) {
     h.set(vcc, 0).wait(1_us).set(vcc, 1).wait(gap).set(ce_n, 0); }, .rule = "Tvcs"}},
  {"Tbal", {.play = [](Host& h, Time gap) {
     h.command("sector-erase");
     write_ending(h, {h.sector(1), 0x30}, h.write_end() + gap + 50_ns); }, .at_most = true}},
  {"Trp1", {[](Host& h, Time gap) { busy_reset(h, gap); }, "waive=aborted"}},
  {"Trp2", {[](Host& h, Time gap) { h.set(reset_n, 0).wait(gap).set(reset_n, 1); }}},
  {"Trh", {[](Host& h, Time gap) {
     h.set(reset_n, 0).wait(1_us).set(reset_n, 1).wait(gap); begin_read(h); }}},
  {"Trb1", {[](Host& h, Time gap) {
     busy_reset(h); h.wait_for_ready(); h.wait(gap); begin_read(h); }, "waive=aborted"}},
  {"Trb2", {[](Host& h, Time gap) {
     busy_reset(h); h.wait_for_ready(); write_with(h, {0, kF0}, gap, gap + 50_ns); },
     "waive=aborted"}},
  {"Tready1", {[](Host& h, Time gap) { busy_reset(h); h.wait(gap - 10_us); begin_read(h); },
               "waive=aborted"}},
  // The pulse itself has to be too short for an access to come this soon.
  {"Tready2", {[](Host& h, Time gap) {
     h.set(reset_n, 0).wait(100_ns).set(reset_n, 1).wait(gap - 100_ns); begin_read(h); },
     "waive=Trp2"}},
  {"Telfl", {.play = [](Host& h, Time gap) { h.set(ce_n, 0).wait(gap).set(byte_n, 0); },
             .at_most = true}},
  {"Telfh", {.play = [](Host& h, Time gap) {
     h.set(byte_n, 0).wait(1_us).set(ce_n, 0).wait(gap).set(byte_n, 1); }, .at_most = true}},
  {"tDP", {[](Host& h, Time gap) {
     h.command("deep-power-down"); write_ending(h, {0, 0xAB}, h.write_end() + gap + 50_ns); }}},
  {"tRDP", {[](Host& h, Time gap) {
     h.command("deep-power-down").wait(1_ms);
     h.command("release-power-down").wait_until(h.write_end() + gap); begin_read(h); }}},
  {"Trdp", {.play = [](Host& h, Time gap) {
     h.command("deep-power-down").wait(1_ms);
     h.command("release-power-down"); write_ending(h, {0, kF0}, h.write_end() + gap + 50_ns); },
     .rule = "tRDP"}},
  {"erase-resume-gap", {[](Host& h, Time gap) { resuspend(h.suspend_erase(1), gap); }}},
  {"program-resume-gap", {[](Host& h, Time gap) { resuspend(h.suspend_program(0, 0), gap); }}},
  {"password-gap", {[](Host& h, Time gap) {
     h.choose_password_mode().command("enter-password").command("password-unlock", 0, kPassword);
     const Time first = h.write_end();
     write_ending(h, h.almost("password-unlock", 0, kPassword), first + gap); }}},
};
// clang-format on

/// The time from now until `seen` first holds, a deadline at a time.
Time until(Host& host, const std::function<bool()>& seen) {
  const Time start = host.now();
  while (!seen()) {
    if (host.outputs().next == Time::never()) return Time::never();
    host.wait_until(host.outputs().next);
  }
  return host.now() - start;
}

Time until_data(Host& host, std::uint16_t data) {
  const Time time = until(host, [&] { return host.valid(host.ones()); });
  CHECK(host.outputs().bus == data);
  return time;
}

Host& reading(Host& host) {
  host.store(0, 0x1234).store(7, 0x5678).store(8, 0x9ABC);
  begin_read(host);
  host.wait(1_us);
  return host;
}

Time buffer_time(Host& host) {
  return host.load_buffer(0, {1, 2, 3}).command("buffer-confirm").finish();
}

/// The least time, to the picosecond, after which `holds` is true of a new chip.
using Make = std::function<Host()>;
Time threshold(const Make& make, Time high, const std::function<bool(Host&, Time)>& holds) {
  for (Time low; high - low > 1_ps;) {
    const Time middle = (low + high) / 2;
    Host host = make();
    (holds(host, middle) ? high : low) = middle;
  }
  return high;
}

/// Measures what a row promises.
using Promise = std::function<Time(Host&, const Make&)>;

// clang-format off
const std::map<std::string, Promise> kPromises{
  {"Taa", [](Host& h, auto&) { reading(h).set(a, 8); return until_data(h, 0x9ABC); }},
  {"Tpa", [](Host& h, auto&) { reading(h).set(a, 7); return until_data(h, 0x5678); }},
  {"Tce", [](Host& h, auto&) {
     reading(h).set(ce_n, 1).wait(1_us).set(ce_n, 0); return until_data(h, 0x1234); }},
  {"Toe", [](Host& h, auto&) {
     reading(h).set(oe_n, 1).wait(1_us).set(oe_n, 0); return until_data(h, 0x1234); }},
  {"Tdf", [](Host& h, auto&) {
     const auto floats = [&] { return h.outputs().driven == 0; };
     reading(h).set(oe_n, 1);
     const Time after_oe = until(h, floats);
     reading(h).set(ce_n, 1);
     CHECK(until(h, floats) == after_oe);
     return after_oe; }},
  {"Toh", [](Host& h, auto&) {
     const auto lost = [&] { return !h.valid(); };
     reading(h).set(a, 8);
     const Time after_address = until(h, lost);
     for (const Pin enable : {ce_n, oe_n}) {
       reading(h).set(enable, 1);
       CHECK(until(h, lost) == after_address);
     }
     return after_address; }},
  {"Tflqz", [](Host& h, auto&) {
     reading(h).set(byte_n, 0);
     return until(h, [&] { return h.outputs().driven == 0x00FF; }); }},
  {"Tfhqv", [](Host& h, auto&) {
     h.set(byte_n, 0).drive(0, 0x8000).wait(1_us);
     reading(h).set(byte_n, 1).release();
     const Time time = until(h, [&] { return h.outputs().driven == 0xFFFF; });
     CHECK(until_data(h, 0x1234) == 0_ns);
     return time; }},
  {"Tbusy", [](Host& h, auto&) {
     h.command("program", 0, 0).wait_for_ready(false); return h.now() - h.write_end(); }},
  {"Twhwh1:byte", [](Host& h, auto&) {
     h.set(byte_n, 0).wait(1_us);
     for (const Write cycle : cycles_of("program", Width::byte)) {
       h.set(a, cycle.address >> 1).drive(cycle.data | cycle.address << 15, 0x80FF);
       h.set(ce_n, 0).set(we_n, 0).wait(70_ns).set(we_n, 1).wait(130_ns);
     }
     return 130_ns + h.wait_for_ready(); }},
  {"Twhwh1:word", [](Host& h, auto&) { return h.command("program", 0, 0).finish(); }},
  {"word-program", [](Host& h, auto&) { return h.command("program", 0, 0).finish(); }},
  {"Twhwh1:acc", [](Host& h, auto&) {
     h.set(acc_hv, 1); return h.write(0, 0xA0).write(0, 0).finish(); }},
  {"buffer-program", [](Host& h, auto&) { return buffer_time(h); }},
  {"acc-buffer-program", [](Host& h, auto&) { h.set(acc_hv, 1); return buffer_time(h); }},
  {"Twhwh2", [](Host& h, auto&) { return h.command("sector-erase").finish() - 50_us; }},
  {"chip-erase", [](Host& h, auto&) { return h.command("chip-erase").finish(); }},
  {"Tready1:pin", [](Host& h, auto&) { busy_reset(h); return 10_us + h.wait_for_ready(); }},
  {"erase-suspend", [](Host& h, auto&) {
     h.command("sector-erase").wait(1_ms); return h.command("suspend").finish(); }},
  {"protected-erase", [](Host& h, auto&) {
     return h.in_set("dpb", "dpb-set").command("sector-erase").finish(); }},
  // The window includes its last picosecond.
  {"erase-window", [](Host& h, auto&) {
     h.command("sector-erase"); begin_read(h);
     until(h, [&] { return h.valid() && (h.outputs().bus & kBit3) != 0; });
     return h.now() - h.write_end() - 1_ps; }},
  {"glitch", [](Host&, const Make& make) {
     return threshold(make, 35_ns, [](Host& h, Time pulse) {
       write_with(h, {0x55, 0x98}, 50_ns, 50_ns + pulse);
       return h.state() == "cfi"; }); }},
  {"password-unlock", [](Host&, const Make& make) {
     return threshold(make, 4_us, [](Host& h, Time delay) {
       h.choose_password_mode().command("enter-password").command("password-unlock", 0, kPassword);
       const Time end = h.write_end();
       h.command("exit-set").command("enter-spb-lock");
       if (h.now() > end + delay) return false;
       h.wait_until(end + delay); begin_read(h); h.wait(200_ns);
       return h.outputs().bus == 1; }); }},
};
// clang-format on

struct Grade {
  std::string part;
  std::string options;
  std::vector<AcRow> rows;
};

std::vector<Grade> grades() {
  std::vector<Grade> all;
  for (const Row& variant : read_table("nor/variants.tsv")) {
    for (const std::string column : {"ac", "ac_low_vcc"}) {
      Grade grade{variant.at("part"), column == "ac" ? "" : "low_vcc=yes ",
                  read_ac_table("nor/ac-" + variant.at(column) + ".tsv")};
      for (const AcRow& row : read_ac_table("nor/ac.tsv")) grade.rows.push_back(row);
      all.push_back(grade);
    }
  }
  return all;
}

void check_duty(const std::string& part, const std::string& options, const AcRow& row, Time limit,
                bool breakable) {
  const Duty& duty = kDuties.at(row.symbol);
  const std::string rule = duty.rule.empty() ? row.rule() : duty.rule;
  const Time closest = rule == "Tws" ? std::max(limit, 1_ps) : limit;
  Host good(options + duty.options, Width::word, part);
  duty.play(good, closest);
  good.wait(1_us);
  CHECK(good.text() == kSilence);
  CHECK(good.timing(rule).worst.value_or(Time::never()) == closest);
  CHECK(good.timing(rule).limit == limit);
  if (!breakable) return;

  const Time beyond = duty.at_most ? limit + 1_ps : limit - 1_ps;
  Host bad(options + duty.options, Width::word, part);
  duty.play(bad, beyond);
  bad.wait(1_us);
  CHECK(bad.rules() == Names{rule});
  CHECK_THAT(bad.text(), contains(format("is {}, at {} {}", in_ns(beyond),
                                         duty.at_most ? "most" : "least", in_best_unit(limit))));
}

}  // namespace

TEST_CASE("every AC row has a bench, unless logic cannot see it", "[ac]") {
  const Names unseen{"Tvr", "Tr", "Tf", "chip-program"};
  const std::vector<Grade> all = grades();
  for (const AcRow& row : all.front().rows) {
    CAPTURE(row.symbol);
    if (row.kind == AcRow::Kind::device) {
      CHECK(kPromises.contains(row.symbol));
    } else if (!kDuties.contains(row.symbol)) {
      CHECK(row.kind == AcRow::Kind::marked);
      CHECK(std::ranges::count(unseen, row.symbol) == 1);
    }
  }
}

TEST_CASE("every timing rule belongs to an AC row", "[ac]") {
  Host host;
  const std::vector<Grade> all = grades();
  for (const TimingRow& timing : host.chip().instance().report().timing) {
    // Their limits follow from the access times, or from options.
    if (timing.rule == "read-too-short" || is_capture_rule(timing.rule)) continue;
    CAPTURE(timing.rule);
    CHECK(std::ranges::count(all.front().rows, timing.rule, &AcRow::rule) > 0);
  }
}

TEST_CASE("a host duty is silent at its limit and fires 1 ps beyond it", "[ac]") {
  for (const Grade& grade : grades()) {
    for (const AcRow& row : grade.rows) {
      if (!kDuties.contains(row.symbol)) continue;
      CAPTURE(grade.part, grade.options, row.symbol);
      const Time limit = row.min ? *row.min : *row.max;
      check_duty(grade.part, grade.options, row, limit,
                 row.kind == AcRow::Kind::host || limit > Time());
    }
  }
}

TEST_CASE("a limit of 0 that cannot be broken alone fires in a part that raises it", "[ac]") {
  const Scratch scratch;
  for (const AcRow& row : read_ac_table("nor/ac.tsv")) {
    if (row.kind != AcRow::Kind::marked || row.min != Time()) continue;
    CAPTURE(row.symbol);
    const std::string file = scratch.write(
        "raised.toml",
        format("format = 1\nname = 'raised'\nbase = '{}'\nac.{} = '7ns'\n", kPart, row.symbol));
    check_duty(file, "", row, 7_ns, true);
  }
}

TEST_CASE("a device promise is kept to the picosecond", "[ac]") {
  for (const Grade& grade : grades()) {
    for (const AcRow& row : grade.rows) {
      if (row.kind != AcRow::Kind::device) continue;
      CAPTURE(grade.part, grade.options, row.symbol);
      const auto measure = [&](const std::string& options) {
        const Make make = [&] { return Host(grade.options + options, Width::word, grade.part); };
        Host host = make();
        const Time time = kPromises.at(row.symbol)(host, make);
        CHECK(host.errors() == kNone);
        return time;
      };
      CHECK(measure("") == (row.typ ? *row.typ : row.max ? *row.max : *row.min));
      if (row.typ && row.max) CHECK(measure("busy=max") == *row.max);
    }
  }
}

TEST_CASE("the busy times that the datasheet leaves out are those that the docs assume", "[ac]") {
  for (const Grade& grade : grades()) {
    CAPTURE(grade.part);
    Host host(grade.options + "busy=max", Width::word, grade.part);
    const Time word = host.command("program", 0, 0).finish();
    const Time buffer = buffer_time(host);
    CHECK(host.command("program", 0, 0).command("suspend").finish() == 20_us);
    host.command("resume").finish();
    CHECK(host.command("enter-spb").command("spb-program", host.sector(1)).finish() == word);
    CHECK(host.command("exit-set").command("program", host.sector(1), 0).finish() == 1_us);
    CHECK(host.command("enter-spb").command("spb-erase").finish() == 3500_ms);
    host.command("exit-set").set(acc_hv, 1);
    CHECK(host.command("program", 0, 0).finish() == word);
    CHECK(buffer_time(host) == buffer);
  }
}

}  // namespace veriflash::test::parallel_nor
