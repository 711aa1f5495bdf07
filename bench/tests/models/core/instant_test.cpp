#include "core/instant.hpp"

#include <tuple>
#include <utility>

#include "support/catch.hpp"

namespace veriflash::test {
namespace {

constexpr Pin kSelect{1}, kClock{2}, kIndex{3}, kUnnamed{4};
constexpr CommonInstant kClockEdges[] = {
    {.high = vcc.mask(), .low = kSelect.mask(), .rises = kClock.mask()},
    {.high = vcc.mask(), .low = kSelect.mask(), .falls = kClock.mask(), .free = kIndex.mask()}};

void check_same(const Instant& shown, const Instant& real) {
  CHECK(shown.at == real.at);
  CHECK(shown.changed_lanes == real.changed_lanes);
  for (const auto& [a, b] : {std::pair{shown.before, real.before}, {shown.after, real.after}}) {
    CHECK(std::tie(a.level, a.unknown, a.bus, a.bus_driven, a.bus_unknown) ==
          std::tie(b.level, b.unknown, b.bus, b.bus_driven, b.bus_unknown));
  }
  for (const Pin pin : {vcc, kSelect, kClock, kIndex, kUnnamed}) {
    CHECK(shown.rose(pin) == real.rose(pin));
    CHECK(shown.fell(pin) == real.fell(pin));
    CHECK(shown.changed(pin) == real.changed(pin));
  }
}

}  // namespace

TEST_CASE("a common instant is handed on as it is, and no other one is") {
  unsigned common = 0;
  // Five pins before and after: every pair of levels, with no pin or one pin unknown.
  for (std::uint64_t levels = 0; levels < 1 << 10; ++levels) {
    for (unsigned lost = 0; lost <= 10; ++lost) {
      const std::uint64_t unknown = (1U << lost) >> 1;
      const Pins before{levels & 31, unknown & 31, 0x12, 0x3F, 0x01};
      const Pins after{levels >> 5, unknown >> 5, 0x30, 0xF0, 0x80};
      const Instant real{7_ns, before, after};
      unsigned calls = 0;
      const bool taken = if_common<kClockEdges>(real, [&](const Instant& shown) {
        ++calls;
        check_same(shown, real);
      });
      REQUIRE(calls == (taken ? 1 : 0));
      common += calls;
    }
  }
  // A rise leaves two steady pins to choose, and a fall one and both levels of a free one.
  CHECK(common == 4 + 8);
}

}  // namespace veriflash::test
