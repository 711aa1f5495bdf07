#include "harness/trial.hpp"

#include <set>

#include "core/options.hpp"
#include "harness/scoreboard.hpp"
#include "support/catch.hpp"

namespace veriflash::test {
namespace {

using Data = std::vector<std::uint8_t>;

TEST_CASE("the scoreboard only clears bits, until an erase") {
  bench::Scoreboard board;
  board.program(4095, Data{0xF0, 0x0F, 0x00});
  board.program(4095, Data{0x3C, 0xFF});
  CHECK(board.expected(4094, 5) == Data{0xFF, 0x30, 0x0F, 0x00, 0xFF});
  CHECK_THROWS_WITH(board.check(4095, Data{0x30, 0x1F}, "page read"),
                    "page read: byte 1 of 2, at address 1000h, is 1Fh; expected 0Fh");
  board.erase(4096, 1);
  CHECK(board.expected(4095, 3) == Data{0x30, 0xFF, 0x00});
}

TEST_CASE("after a program that was cut short, only the bits that it was to clear are in doubt") {
  bench::Scoreboard board;
  board.program(0, Data{0b1111'1100});
  board.program_partly(0, Data{0b1111'0001});
  CHECK_NOTHROW(board.check(0, Data{0b1111'1000}));
  CHECK_NOTHROW(board.check(0, Data{0b1111'0100}));
  CHECK_THROWS_AS(board.check(0, Data{0b1110'0100}), bench::Mismatch);
  CHECK_THROWS_AS(board.check(0, Data{0b1111'0110}), bench::Mismatch);
  board.program(0, Data{0b1111'0011});
  CHECK_NOTHROW(board.check(0, Data{0b1111'0000}));
  CHECK_THROWS_AS(board.check(0, Data{0b1111'0100}), bench::Mismatch);
  CHECK_THROWS_AS(board.check(0, Data{0b1111'1000}), bench::Mismatch);

  board.forget(0, 1);
  CHECK_NOTHROW(board.check(0, Data{0x5A, 0xFF}));
  CHECK_THROWS_AS(board.check(0, Data{0x5A, 0xFE}), bench::Mismatch);
}

TEST_CASE("seeds spread over clocks, stalls and valid chip options") {
  std::set<std::uint32_t> clocks;
  std::set<unsigned> stalls;
  std::set<std::int64_t> delays;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const bench::RigOptions options = bench::Trial(seed, {.clock_hz = 0}, 80'000'000).options();
    Options chip;
    for (const std::string& setting : options.settings) chip.set(setting);
    REQUIRE(chip.seed == seed);
    clocks.insert(options.clock_hz);
    stalls.insert(options.stalls.percent);
    delays.insert(chip.board_delay.ps());
  }
  CHECK((*clocks.begin() == 10'000'000 && *clocks.rbegin() == 400'000'000));
  CHECK((clocks.contains(80'000'000) && clocks.size() > 100));
  CHECK(stalls.size() == 4);
  CHECK((*delays.begin() == 0 && *delays.rbegin() <= 10'000 && delays.size() > 100));
}

TEST_CASE("the user's choices win over a seed's and a scenario's") {
  bench::Trial trial(1, {.clock_hz = 50'000'000, .settings = {"busy=max"}}, 80'000'000);
  trial.set("busy=typ");
  CHECK(trial.options().clock_hz == 50'000'000);
  CHECK(trial.options().settings.back() == "busy=max");
}

}  // namespace
}  // namespace veriflash::test
