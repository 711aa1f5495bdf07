// Model, Checker and OutputWindow, through a chip so small that its behaviour is plain.
#include "core/model.hpp"

#include <array>

#include "core/output_window.hpp"
#include "core/text.hpp"
#include "report/report.hpp"
#include "support/probe.hpp"

namespace veriflash::test {
namespace {

constexpr Pin kStrobe{1};
constexpr Pin kOther{2};
enum class ToyRule { pulse, late, contention, misuse };
constexpr auto kToyRules = with_common_rules(
    std::array<RuleInfo, 4>{at_least("tP", "the pulse", {"it fell"}, {"it rose"}, "."),
                            at_most("tL", "the wait", {"it began"}, {"it ended"}, "."),
                            kBusContention, protocol_error("misuse", ".")});

/// Puts out 5Ah from 16 ns after the strobe falls to 5 ns after it rises, and floats at 20 ns.
class Toy : public Model {
 public:
  explicit Toy(const std::string& options = "")
      : Model(setup(options), kToyRules, {16, 0, 4, 4}, {}) {
    checker().set_limit(ToyRule::pulse, 10_ns);
    checker().set_limit(ToyRule::late, 50_ns);
    step(0_ns, Pins().set(kStrobe, 1));
  }

  Checker& checker() { return context().checker; }
  Outputs strobe(Time now, unsigned level) { return step(now, Pins().set(kStrobe, level)); }
  void pulse(Time start, Time width) {
    strobe(start, 0);
    strobe(start + width, 1);
    settle();
  }

  std::vector<std::string> instants;

 private:
  static Setup setup(const std::string& options) {
    Setup setup;
    setup.options.parse(options);
    return setup;
  }
  static void shape(OutputWindow& window, const Instant& i) {
    if (i.fell(kStrobe)) window.launch(i.at, 0xFF, 0x5A, i.at, i.at + 16_ns);
    if (i.rose(kStrobe)) window.close(i.at + 5_ns, i.at + 20_ns);
  }
  void advance(Time /*now*/) override {}
  Outputs preview(const Instant& i) const override {
    OutputWindow window = window_;
    shape(window, i);
    return window.at(i.at);
  }
  void commit(const Instant& i) override {
    instants.push_back(format("{}{}{}{}", i.at.ps(), i.fell(kStrobe) ? " fell" : "",
                              i.rose(kStrobe) ? " rose" : "", i.rose(kOther) ? " other" : ""));
    shape(window_, i);
    if (i.fell(kStrobe)) fell_ = i.at;
    if (i.rose(kStrobe)) checker().require(ToyRule::pulse, fell_, i.at);
  }
  BackDoor& back_door() override { throw std::logic_error("it has no content"); }
  WaveFollower& wave_follower() override { throw std::logic_error("it is in no wave"); }
  DebugState debug() const override { return {}; }

  OutputWindow window_;
  Time fell_ = Time::never();
};

}  // namespace

TEST_CASE("the calls of one instant are one change, and a pulse of no duration is none") {
  Toy toy;
  toy.strobe(10_ps, 0);
  CHECK(toy.strobe(10_ps, 1).driven == 0);
  toy.step(20_ps, Pins().set(kStrobe, 1).set(kOther, 1));
  toy.step(20_ps, Pins().set(kStrobe, 0).set(kOther, 1));
  toy.settle();
  CHECK(toy.instants == Names{"0", "20 fell other"});
}

TEST_CASE("a change to or from X is no edge") {
  Toy toy;
  toy.step(10_ps, Pins{0, kStrobe.mask()});
  toy.strobe(20_ps, 0);
  toy.strobe(30_ps, 1);
  toy.settle();
  CHECK(toy.instants == Names{"0", "10", "20", "30 rose"});
  CHECK(toy.checker().tally(ToyRule::pulse).count == 0);
}

TEST_CASE("time cannot go back") {
  Toy toy;
  toy.strobe(10_ns, 0);
  CHECK_THROWS_WITH(toy.strobe(9_ns, 0), "time cannot go from 10.000 ns to 9.000 ns");
}

TEST_CASE("a board delay moves every output change, also when deadlines are skipped") {
  const Time delay = GENERATE(0_ns, 3_ns, 40_ns);
  const bool skip = GENERATE(false, true);
  Toy toy("board_delay=" + std::to_string(delay.ps()) + "ps");
  Outputs out;
  for (Time now = 1_ns; now < 250_ns; now += 1_ns) {
    const bool edge = now == 100_ns || now == 130_ns;
    if (edge || (skip ? now.ps() % 7000 == 0 : now >= out.next)) {
      out = toy.strobe(now, now < 100_ns || now >= 130_ns);
    } else if (skip) {
      continue;
    }
    const Time t = now - delay;
    const bool driven = t >= 100_ns && t < 150_ns;
    const bool valid = t >= 116_ns && t < 135_ns;
    INFO(in_ns(now));
    REQUIRE(out.driven == (driven ? 0xFF : 0));
    REQUIRE(out.bus == (valid ? 0x5A : driven ? 0xA5 : 0));
  }
}

TEST_CASE("a clash on the bus is one finding, and a hand-over at one instant is none") {
  Toy toy;
  toy.step(10_ns, Pins().set(kStrobe, 1).drive(1));
  toy.step(20_ns, Pins().set(kStrobe, 0).drive(1));
  toy.strobe(20_ns, 0);
  toy.strobe(40_ns, 1);
  toy.step(60_ns, Pins().set(kStrobe, 1).drive(1));
  toy.settle();
  CHECK(toy.checker().errors() == 0);

  toy.step(100_ns, Pins().drive(1, 0x01));
  toy.step(110_ns, Pins().drive(2, 0x03));
  toy.strobe(120_ns, 0);
  REQUIRE(toy.checker().errors() == 1);
  CHECK(toy.checker().findings()[0].rule == "bus-contention");
  CHECK(toy.checker().findings()[0].time == 100_ns);
}

TEST_CASE("a timing rule records its worst value when it holds, and fires 1 ps short") {
  Toy toy;
  toy.pulse(100_ns, 12_ns);
  toy.pulse(200_ns, 10_ns);
  toy.pulse(300_ns, 11_ns);
  const DeviceReport clean = summarize(toy.checker());
  CHECK(clean.findings.empty());
  CHECK(clean.timing[0].worst == 10_ns);
  CHECK(clean.timing[0].count == 3);
  CHECK_FALSE(clean.timing[1].worst);

  toy.pulse(400_ns, 9999_ps);
  REQUIRE(toy.checker().findings().size() == 1);
  CHECK(finding_text("tb.flash", toy.checker().findings()[0]) ==
        "veriflash: error: tb.flash: 409.999 ns: tP: the pulse is 9.999 ns, at least 10 ns "
        "required\n  note: it fell at 400.000 ns\n");
}

TEST_CASE("a maximum fires 1 ps beyond its limit, and its worst value is the longest") {
  Toy toy;
  toy.checker().require_within(ToyRule::late, 0_ns, 50_ns);
  CHECK(toy.checker().errors() == 0);
  toy.checker().require_within(ToyRule::late, 0_ns, 50001_ps);
  toy.checker().require_within(ToyRule::late, 0_ns, 1_ns);
  REQUIRE(toy.checker().errors() == 1);
  CHECK(toy.checker().findings()[0].message == "the wait is 50.001 ns, at most 50 ns allowed");
  CHECK(summarize(toy.checker()).timing[1].slack() == Time() - 1_ps);
}

TEST_CASE("where a limit varies, the report shows the gap with the least slack") {
  Toy toy;
  toy.checker().require(ToyRule::pulse, 0_ns, 15_ns);
  toy.checker().require(ToyRule::pulse, 0_ns, 51_ns, 50_ns);
  const TimingRow row = summarize(toy.checker()).timing[0];
  CHECK(row.limit == 50_ns);
  CHECK(row.worst == 51_ns);
}

TEST_CASE("a rule gives ten findings and is then counted") {
  Toy toy;
  for (int i = 1; i <= 25; ++i) toy.pulse(100_ns * i, 5_ns);
  CHECK(toy.checker().findings().size() == 10);
  CHECK(toy.checker().errors() == 25);
}

TEST_CASE("warnings under a rule cannot hide its first error") {
  Toy toy;
  for (int i = 0; i < 20; ++i) toy.checker().warn(ToyRule::misuse, 0_ns, "mild");
  toy.checker().report(ToyRule::misuse, 0_ns, "grave");
  CHECK(toy.checker().findings().size() == 10);
  CHECK(toy.checker().findings().back().message == "grave");
}

TEST_CASE("a waived rule is only counted, and timing=off measures nothing") {
  Toy waived("waive=tP");
  waived.pulse(100_ns, 5_ns);
  CHECK(waived.checker().findings().empty());
  CHECK(summarize(waived.checker()).errors() == 0);
  CHECK(summarize(waived.checker()).timing[0].violations == 1);

  Toy off("timing=off");
  off.pulse(100_ns, 5_ns);
  CHECK(off.checker().errors() == 0);
  CHECK(summarize(off.checker()).timing.empty());
}

TEST_CASE("a margin smaller than the resolution is neither a pass nor an error") {
  const auto [width, errors, undecidable] = GENERATE(table<Time, unsigned, unsigned>(
      {{12_ns, 0, 0}, {11999_ps, 0, 1}, {10_ns, 0, 1}, {8001_ps, 0, 1}, {8_ns, 1, 0}}));
  Toy toy;
  toy.checker().set_resolution(2_ns);
  toy.pulse(100_ns, width);
  CHECK(toy.checker().errors() == errors);
  CHECK(toy.checker().tally(ToyRule::pulse).undecidable == undecidable);
}

TEST_CASE("busy times follow busy, busy_scale and the seed") {
  const BusyTime time{300_us, 600_us};
  const auto first = [&](const std::string& options, Activity activity = Activity::program) {
    return Toy(options).context().duration(activity, time);
  };
  CHECK(first("") == 300_us);
  CHECK(first("busy=max") == 600_us);
  CHECK(first("busy_scale=0.001") == 300_ns);
  CHECK(first("busy_scale=0.001", Activity::power_up) == 600_us);
  CHECK(first("hang=program") == Time::never());
  CHECK(first("busy=random seed=7") == first("busy=random seed=7"));
  CHECK(first("busy=random seed=7") != first("busy=random seed=8"));
  Toy toy("busy=random");
  for (int i = 0; i < 200; ++i) {
    const Time drawn = toy.context().duration(Activity::program, time);
    REQUIRE((drawn >= 150_us && drawn <= 600_us));
  }
}

TEST_CASE("a window holds the old word while the next is on its way") {
  OutputWindow window;
  window.launch(0_ns, 0xFF, 0x11, 0_ns, 16_ns);
  window.close(25_ns, 70_ns);
  window.launch(20_ns, 0xFF, 0x22, 25_ns, 36_ns);
  CHECK(window.at(24999_ps).bus == 0x11);
  CHECK(window.at(24999_ps).next == 25_ns);
  CHECK(window.at(25_ns).bus == 0xDD);
  CHECK(window.at(25_ns).invalid == 0xFF);
  CHECK(window.at(36_ns).bus == 0x22);
  CHECK(window.at(100_ns).next == Time::never());
}

}  // namespace veriflash::test
