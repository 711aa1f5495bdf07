// When R/B# falls and rises. The figures are those of the MX30LF1G18AC's datasheet.
#include <set>

#include "core/text.hpp"
#include "host.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {

// Figures 6, 11-1, 11-2, 22, 24 and 28. The maxima of tR and tRCBSY are both 25 us.
TEST_CASE("a host may read tR or tRCBSY, and then tRR, after WE# has risen") {
  const auto start = GENERATE(
      +[](NandHost& h) { h.start_read(0); },
      +[](NandHost& h) { h.start_read(0).ready().command(0x31); },
      +[](NandHost& h) { h.start_read(0).ready().command(0x31).ready().command(0x3F); },
      +[](NandHost& h) { h.start_read(0).ready().open(0x00, 9).command(0x31); },
      +[](NandHost& h) { h.command(0xEC).address({0}); },
      +[](NandHost& h) { h.command(0xED).address({0}); },
      +[](NandHost& h) { h.set_feature(0x90, 1).start_read(2); });
  for (const Time gap : {25'020_ns, 25'020_ns - 1_ps}) {
    NandHost h(kLf, "busy=max");
    start(h);
    h.wait_until(h.latched + gap);
    CHECK(h.bytes(1) != Words{kInvalid});
    CHECK(h.rules() == (gap == 25'020_ns ? kNone : Names{"tRR"}));
  }
}

TEST_CASE("however far busy_scale shrinks tR, R/B# falls after tWB and rises later") {
  const auto [scale, low_for] = GENERATE(table<std::string, Time>({
      {"2", 49'900_ns},
      {"0.1", 2400_ns},
      {"0.008", 100_ns},
      {"0.005", 100_ns},
      {"0.004", 100_ns},
      {"0.001", 25_ns},
      {"0", 1_ps},
  }));
  const bool parameter_page = GENERATE(false, true);
  NandHost h(kLf, "busy_scale=" + scale);
  if (parameter_page) {
    h.command(0xEC).set(ale, 1).drive(0x00);
  } else {
    h.open(0x00, 0).set(cle, 1).drive(0x30);
  }
  CHECK(h.set(we_n, 0).wait(kLong).set(we_n, 1).wait_for_ready(false) == 100_ns);
  CHECK(h.wait_for_ready() == low_for);
}

// Figure 37
TEST_CASE("under busy=max R/B# stays high for 10 us after power-on, and the chip takes nothing") {
  NandHost h(kLf, "power_up=wait busy=max");
  CHECK(h.wait_until(9_us).outputs().ready);
  h.command(0xFF);
  CHECK_FALSE(h.wait_until(11_us).outputs().ready);
  h.wait_for_ready();
  CHECK(h.now() == 1_ms);
  CHECK(h.rules() == Names{"power-up"});
  CHECK_THAT(h.text(), contains("R/B# is still high: it may take 10 us to fall after power-on"));
}

TEST_CASE("under busy=random each power-on has its own delay of up to 10 us, from the seed") {
  const auto delays = [](int seed) {
    Probe p(kLf, format("power_up=wait busy=random seed={}", seed));
    std::set<Time> seen;
    for (int i = 0; i < 20; ++i) {
      const Time delay = p.wait_for_ready(false);
      CHECK(delay + p.wait_for_ready() == 1_ms);
      seen.insert(delay);
      p.set(vcc, 0).wait(1_us).set(vcc, 1);
    }
    return seen;
  };
  const std::set<Time> seen = delays(1);
  CHECK(seen.size() > 10);
  CHECK(*seen.begin() > 0_ns);
  CHECK(*seen.rbegin() <= 10_us);
  CHECK(delays(1) == seen);
  CHECK(delays(2) != seen);
}

TEST_CASE("R/B# still falls on a part whose power-up is shorter than 10 us") {
  const Scratch scratch;
  const std::string part = scratch.write("own.toml", R"(format = 1
name = "OWN"
base = "MX30LF1G18AC"
[busy]
power_up = { max = "4us" }
)");
  Probe p(part, "power_up=wait busy=max");
  CHECK(p.wait_for_ready(false) == 2_us);
  CHECK(p.wait_for_ready() == 2_us);
}

TEST_CASE("a recorded R/B# ends the power-up, also within its first 10 us") {
  NandHost h(kLf, "power_up=wait busy=max", {.recorded = true});
  h.set(vcc, 0).wait(kLong).set(vcc, 1).wait(kLong);
  CHECK(h.model().debug().busy);
  h.model().wave_follower().follow_ready(h.now());
  h.apply(h.pins());
  CHECK(h.status() == 0xE0);
  CHECK(h.rules() == kNone);
}

}  // namespace veriflash::test
