// Read capture in run, timing and regress.
#include "cli/program.hpp"
#include "harness/slack.hpp"

namespace veriflash::test {

TEST_CASE("run and timing show the slack of read capture, and leave no word out", "[verilator]") {
  // NAND samples at 20 ns, between tREA (16) and tOH (10 + 15). SPI NAND samples at 9.616 ns,
  // between tV (8) and tHO (9.616 + 1). NOR samples 30 ns after the address, with Tpa 25 and Toh 0.
  const auto [part, setup, hold] =
      GENERATE(table<std::string, const char*, const char*>({{"MX30LF1G18AC", "4.000", "5.000"},
                                                             {"MX35UF1GE4AC", "1.616", "1.000"},
                                                             {"MX29GL512F", "5.000", "0.000"}}));
  const std::string command = GENERATE("run --size 4KiB", "timing");
  const std::string out = Terminal().expect(
      0, format("set -o pipefail; veriflash {} --part {} | tr -s ' '", command, part));
  CHECK_THAT(out, contains(format("\ncapture-setup min 0.000 ns {0} ns {0} ns ", setup)));
  CHECK_THAT(out, contains(format("\ncapture-hold min 0.000 ns {0} ns {0} ns ", hold)));
  CHECK_THAT(out, !contains("was checked on") && !contains("sample()"));
  // Six delays, of 64 bytes on four lanes.
  const bool swept = out.find("read 768 words to try capture points") != std::string::npos;
  CHECK(swept == (part == "MX35UF1GE4AC"));
}

TEST_CASE("a capture point that is one count off fails run, timing and regress", "[verilator]") {
  struct Case {
    const char* options;
    std::string rule;
    std::int64_t slack_ps;
  };
  // The drivers choose right counts, so the option sample stands in for a wrong one.
  const Case c = GENERATE(
      Case{"MX30LF1G18AC --clock 100MHz --set sample=fall+10ns", "capture-setup", 10'000 - 16'000},
      Case{"MX30LF1G18AC --clock 100MHz --set sample=fall+30ns", "capture-hold", 25'000 - 30'000},
      Case{"MX35UF1GE4AC --set board_delay=3ns --set sample=fall+9.616ns", "capture-setup",
           9'616 - 8'000 - 3'000},
      Case{"MX29GL512F --set sample_hold=1ns", "capture-hold", -1'000});
  const Terminal shell;
  const auto with = [&](const char* command) {
    return shell.expect(
        1, format("veriflash {} --set board_delay=0ns --set report=r.json --part {}", command,
                  c.options));
  };
  for (const char* command : {"run --size 4KiB", "timing"}) {
    CHECK_THAT(with(command), contains(c.rule + ": "));
    CHECK(slack_ps(shell.report("r.json").devices.at(0), c.rule) == c.slack_ps);
  }
  CHECK_THAT(with("regress --seeds 1"), contains("FAIL: 0 seeds passed, 1 failed"));
  CHECK_THAT(shell.report("r.json").regressions.at(0).failures.at(0).cause, contains(": capture-"));
}

TEST_CASE("the drivers allow for sample_setup, and for ideal windows", "[verilator]") {
  const std::string part = GENERATE("MX30LF1G18AC", "MX35UF1GE4AC", "MX29GL512F");
  const std::string setting = GENERATE("sample_setup=6ns", "windows=ideal");
  const Terminal shell;
  shell.expect(
      0, format("veriflash run --part {} --size 4KiB --set {} --report r.json", part, setting));
  CHECK(slack_ps(shell.report("r.json").devices.at(0), "capture-setup") >= 0);
}

}  // namespace veriflash::test
