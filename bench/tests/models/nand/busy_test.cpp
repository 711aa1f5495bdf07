// When R/B# falls and rises. The figures are those of the MX30LF1G18AC's datasheet.
#include <set>

#include "core/text.hpp"
#include "host.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {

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
  h.model().follow_ready(h.now());
  h.apply(h.pins());
  CHECK(h.status() == 0xE0);
  CHECK(h.rules() == kNone);
}

}  // namespace veriflash::test
