#include "veriflash/chip.hpp"

#include "cli/program.hpp"
#include "support/vcd.hpp"

namespace veriflash::test {
namespace {

const std::string kNand = "veriflash run --part MX30LF1G18AC ";
const std::string kNor = "veriflash run --part MX29GL512F --set busy_scale=0.01 ";

auto each_family() {
  return Catch::Generators::values<std::string>({"MX30LF1G18AC", "MX35UF1GE4AC", "MX29GL512F"});
}

TEST_CASE("run ends with every rule's slack, the throughput and the verdict", "[verilator]") {
  const Terminal shell;
  const Outcome outcome = shell.run(kNand + "--size 5000 --report r.json | tr -s ' '");
  CHECK(outcome.err.empty());
  CHECK_THAT(outcome.out, contains("MX30LF1G18AC behind vf_onfi_ctrl at 100 MHz"));
  CHECK_THAT(outcome.out, contains("\ntWP min 10.000 ns 10.000 ns 0.000 ns "));
  CHECK_THAT(outcome.out, contains("Throughput Datasheet limit"));
  CHECK(outcome.out.ends_with(
      "PASS: 5000 bytes written and read back equal; 0 errors, 0 warnings\n"));
  const Report report = shell.report("r.json");
  for (const TimingRow& row : report.devices.at(0).timing) {
    const std::size_t never = outcome.out.find("Never exercised:");
    CHECK((outcome.out.find("\n" + row.rule + " m") < never) == row.worst.has_value());
    if (!row.worst) CHECK(outcome.out.find(" " + row.rule, never) != std::string::npos);
  }
}

TEST_CASE("a wrong byte on read-back fails the run, in its status and in its reports",
          "[verilator]") {
  const Terminal shell;
  shell.write("zeros.bin", std::string(256, '\0'));
  const std::string run = kNor + "--image zeros.bin --set flips=100:3 --report ";
  const std::string out = shell.expect(1, run + "r.json");
  CHECK_THAT(out, contains("data-mismatch: address 64h reads 08h, but 00h was written"));
  CHECK_THAT(out, contains("FAIL: 1 byte read back wrong"));
  CHECK(shell.report("r.json").devices.at(0).failed);
  shell.expect(1, run + "r.xml");
  shell.expect(0, "xmllint --xpath '//testcase[@name=\"data-mismatch\"]/failure' r.xml");
}

TEST_CASE("an operation that fails ends the run with its cause and a report", "[verilator]") {
  const Terminal shell;
  const std::string out = shell.expect(1, kNor + "--size 64 --set erase_fail=0 --report r.json");
  CHECK_THAT(out, contains("run-failed"));
  CHECK(shell.report("r.json").devices.at(0).failed);
}

TEST_CASE("a run's HTML report has a timeline, and a merged one has the rest", "[verilator]") {
  const Terminal shell;
  shell.expect(0, kNor + "--size 64 --report run.html");
  CHECK_THAT(shell.read("run.html"), contains("class=\"timeline\"") && contains("buffer-program"));
  shell.expect(0, kNor + "--size 64 --report r.json && veriflash merge r.json --report all.html");
  CHECK_THAT(shell.read("all.html"), contains("class=\"slack\"") && !contains("<svg"));
}

TEST_CASE("a sparse image lands at its addresses, and other blocks keep their content",
          "[verilator]") {
  const Terminal shell;
  shell.write("old.bin", std::string(0x60000, 'o'));
  shell.write("new.hex",
              ":020010004142"
              "6B\r\n:020000040004F6\r\n:0100030043B9\r\n:00000001FF\r\n");
  const std::string out =
      shell.expect(0, kNor + "--image new.hex --set image=old.bin --set save_state=chip.state");
  CHECK_THAT(out, contains("PASS: 3 bytes"));
  const Chip chip("MX29GL512F", "load_state='" + shell.path("chip.state") + "'");
  using Bytes = std::vector<std::uint8_t>;
  CHECK(chip.read(0x0F, 4) == Bytes{0xFF, 'A', 'B', 0xFF});
  CHECK(chip.read(0x1FFFF, 2) == Bytes{0xFF, 'o'});
  CHECK(chip.read(0x3FFFF, 5) == Bytes{'o', 0xFF, 0xFF, 0xFF, 'C'});
}

TEST_CASE("an image with spare areas is written without them, and the run says so", "[verilator]") {
  const Terminal shell;
  shell.write("dump.bin", std::string(2 * (2048 + 64), 'x'));
  shell.expect_refusal(kNand + "--image dump.bin", "spare");
  const std::string out = shell.expect(0, kNand + "--image dump.bin --set spare=yes");
  CHECK_THAT(out, contains("spare areas were left out"));
  CHECK_THAT(out, contains("PASS: 4 KiB"));
}

TEST_CASE("a full disk under the wave costs neither the results nor the report", "[verilator]") {
  const Terminal shell;
  const Outcome outcome =
      shell.run("ln -s /dev/full w.vcd; " + kNand + "--size 1 --wave w.vcd --report r.json");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, contains("w.vcd"));
  CHECK_THAT(outcome.out, contains("PASS: 1 byte"));
  CHECK(shell.report("r.json").devices.size() == 1);
}

TEST_CASE("a full disk under the log costs neither the results nor the report", "[verilator]") {
  const Terminal shell;
  const Outcome outcome =
      shell.run("ln -s /dev/full log; " + kNand + "--size 1 --set log=log --report r.json");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, contains("log"));
  CHECK_THAT(outcome.out, contains("PASS: 1 byte"));
  CHECK_FALSE(shell.report("r.json").devices.at(0).timing.empty());
}

TEST_CASE("a wave that the disk cuts short is an error, and leaves no temporary file",
          "[verilator]") {
  const Terminal shell;
  const std::string wave = GENERATE("w.fst", "w.vcd");
  const Outcome outcome = shell.run(
      format("trap '' XFSZ; ulimit -f 16; {}--size 8KiB --wave {} --wave-controller", kNand, wave));
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, contains(wave + ": cannot write"));
  CHECK_THAT(outcome.out, contains("PASS: 8 KiB"));
  CHECK(shell.expect(0, "rm -f w.fst; ls").empty());
}

TEST_CASE("a payload of several pieces is written whole", "[verilator]") {
  CHECK_THAT(Terminal().expect(0, "veriflash run --part MX30UF4G16AC --size 2050KiB"),
             contains("PASS: 2050 KiB"));
}

TEST_CASE("a chip that never powers up is one error, at the time when the driver gave up",
          "[verilator]") {
  const Terminal shell;
  CHECK_THAT(shell.expect(1, kNand + "--set hang=power_up --report r.json"),
             contains("; 1 error,"));
  // The datasheet's power-up time is 1 ms, and the driver must wait at least that long.
  CHECK(shell.report("r.json").devices.at(0).findings.at(0).time >= 1_ms);
}

TEST_CASE("skipping idle clocks changes no pin, finding or time of a real controller",
          "[verilator]") {
  const Terminal shell;
  const std::string part = GENERATE(each_family());
  const std::string run =
      format("veriflash run --part {} --size 4KiB --set busy_scale=0.02 --clock 77MHz", part);
  const std::string skipping = shell.expect(0, run + " --wave a.vcd --report a.json");
  CHECK(shell.expect(0, run + " --wave b.vcd --report b.json --every-clock") == skipping);
  shell.expect(0, "cmp a.json b.json && cmp a.vcd b.vcd");
  CHECK(shell.expect(0, run) == skipping);  // Nor does recording a wave.
}

TEST_CASE("an FST wave holds the same as a VCD, and no other file is left", "[verilator]") {
  const Terminal shell;
  shell.expect(0, kNand + "--size 1 --wave 'a b.vcd' && " + kNand + "--size 1 --wave w.FST");
  CHECK(shell.expect(0, "ls") == "a b.vcd\nw.FST\n");
  const auto [signals, end_time] = shell.fst("w.FST");
  CHECK(shell.expect(0, "grep -c '^.var' 'a b.vcd'; grep '^#' 'a b.vcd' | tail -n 1") ==
        format("{}\n#{}\n", signals, end_time));
  CHECK(Vcd(shell.read("a b.vcd")) == Vcd(shell.expect(0, "fst2vcd w.FST")));
  CHECK(shell.read("a b.vcd").find("s_axil") == std::string::npos);
  shell.expect(0, kNand + "--size 1 --wave all.vcd --wave-controller && grep -q s_axil all.vcd");
}

TEST_CASE("progress shows on a terminal, and is wiped before the results", "[verilator]") {
  const std::string out =
      Terminal().expect(0, "TERM=xterm script -qec '" + kNand + "--size 4KiB' /dev/null");
  CHECK_THAT(out, contains("erasing"));
  CHECK_THAT(out, contains("\r\033[KMX30LF1G18AC behind"));
}

TEST_CASE("a run that is told to end leaves a wave that can be read", "[verilator]") {
  const Terminal shell;
  const std::string out = shell.expect(128 + 15, kNand + R"(--size 128MiB --wave w.fst &
      until [ -e w.fst ]; do sleep 0.05; done
      kill $!; wait $!)");
  CHECK_THAT(out, contains("FAIL: interrupted"));
  CHECK(shell.fst("w.fst").end_time > 0);
}

TEST_CASE("timing prints counts, registers and a slack that is never negative", "[verilator]") {
  const std::string part = GENERATE(each_family());
  const std::string clock = GENERATE("10MHz", "133.33 mhz", "0.4GHz");
  const std::string out =
      Terminal().expect(0, format("veriflash timing --part {} --clock '{}'", part, clock));
  for (const char* heading : {"Clocks", "Register", "0x", "Slack"})
    CHECK_THAT(out, contains(heading));
  CHECK(out.substr(out.find("Slack")).find(" -") == std::string::npos);
}

}  // namespace
}  // namespace veriflash::test
