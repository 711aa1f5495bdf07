#include "chip/catalog.hpp"
#include "cli/program.hpp"

namespace veriflash::test {
namespace {

TEST_CASE("a mistyped command, option, part or key gets the nearest spelling", "[verilator]") {
  const Terminal shell;
  shell.expect_refusal("veriflash rnu", "did you mean run?");
  shell.expect_refusal("veriflash --verison", "did you mean --version?");
  shell.expect_refusal("veriflash run --prat MX30LF1G18AC", "did you mean --part?");
  shell.expect_refusal("veriflash run --part MX30LF1G18AC --clok=1", "did you mean --clock?");
  shell.expect_refusal("veriflash run --part MX30LF1G18A", "MX30LF1G18AC");
  shell.expect_refusal("veriflash parts MX35UF1GE4A", "MX35UF1GE4AC");
  shell.expect_refusal("veriflash flags verilater", "did you mean 'verilator'?");
  shell.expect_refusal("veriflash run --part MX30LF1G18AC --set bussy=max", "'busy'");
  shell.expect_refusal("veriflash timing --part MX30LF1G18AC --set waive=tWHRR", "'tWHR'");
  shell.expect_refusal("veriflash regress --part MX30LF1G18AC --seeds 1 --set waive=tWHRR",
                       "'tWHR'");
}

TEST_CASE("missing and stray words are named", "[verilator]") {
  const Terminal shell;
  shell.expect_refusal("veriflash run", "run needs --part");
  shell.expect_refusal("veriflash run --part", "--part");
  shell.expect_refusal("veriflash run --part MX30LF1G18AC --image ''", "--image needs a value");
  shell.expect_refusal("veriflash run --part MX30LF1G18AC boot.bin", "does not expect 'boot.bin'");
  shell.expect_refusal("veriflash run --part MX30LF1G18AC --set seed=1 busy=max", "'busy=max'");
  shell.expect_refusal("veriflash run --part MX30LF1G18AC --byte-mode", "is for parallel NOR");
  shell.expect_refusal("veriflash run --part MX30LF1G18AC --wave-controller", "needs --wave");
  shell.expect_refusal("veriflash flags", "verilator, iverilog, vvp or ghdl");
  shell.expect_refusal("veriflash parts --toml", "needs a part");
  shell.expect_refusal("veriflash merge --report out.json", "merge needs REPORT");
  const Outcome bare = shell.run("veriflash");
  CHECK(bare.status == 2);
  CHECK_THAT(bare.err, contains("regress"));
}

TEST_CASE("a bad clock is refused", "[verilator]") {
  const Terminal shell;
  const std::string clock =
      GENERATE("100", "fast", "9.999MHz", "401MHz", "-100MHz", "nanMHz", "1e99Hz", "MHz", "10ns");
  shell.expect_refusal("veriflash run --part MX30LF1G18AC --clock=" + clock, "--clock: ");
}

TEST_CASE("bad files are refused before anything is simulated or overwritten", "[verilator]") {
  const Terminal shell;
  shell.expect(0, ": >empty.bin; mkdir folder.bin; mkfifo pipe.bin; truncate -s 129M large.bin");
  shell.write("old.fst", "precious");
  const std::string run = "veriflash run --part MX30LF1G18AC --wave old.fst ";
  for (const std::string image :
       {"missing.bin", "empty.bin", "folder.bin", "pipe.bin", "large.bin"}) {
    shell.expect_refusal(format("{}--image {}", run, image), image);
  }
  shell.expect_refusal(run + "--set image=missing.bin", "missing.bin");
  shell.expect_refusal(run + "--size 0", "--size");
  shell.expect_refusal(run + "--size 129MiB", "128 MiB");
  shell.expect_refusal(run + "--wave no/such.fst", "no/such.fst");
  shell.expect_refusal(run + "--wave wave.txt", ".fst or .vcd");
  shell.expect_refusal(run + "--report no/such.json", "no/such.json");
  shell.expect_refusal(run + "--report report.txt", ".json");
  shell.expect_refusal(run + "--image ./old.fst", "would overwrite");
  CHECK(shell.read("old.fst") == "precious");
}

TEST_CASE("help and version go to stdout with status 0") {
  const Terminal shell;
  CHECK(shell.expect(0, "veriflash --version").starts_with("veriflash 0."));
  CHECK_THAT(shell.expect(0, "veriflash --help"), contains("Exit status"));
  CHECK_THAT(shell.expect(0, "veriflash run --help"), contains("--image FILE"));
}

TEST_CASE("output that cannot be written is an error") {
  Terminal().expect_refusal("veriflash parts >/dev/full", "cannot write the output");
}

TEST_CASE("parts lists every part, and describes one by any of its names", "[verilator]") {
  const Terminal shell;
  const std::string list = shell.expect(0, "veriflash parts");
  for (const std::string& name : part_names()) CHECK_THAT(list, contains(name));
  const std::string details = shell.expect(0, "veriflash parts mx30lf1g18ac-tj");
  for (const char* fact : {"128 MiB", "1024 of 64 pages", "2048 + 64", "100 MHz", "tWP", "tPROG"}) {
    CHECK_THAT(details, contains(fact));
  }
}

TEST_CASE("a part made from --toml runs, with its own limits", "[verilator]") {
  const std::string out = Terminal().expect(0, R"(
      veriflash parts MX30LF1G18AC --toml | sed 's/^# tWP = .*/tWP = "25ns"/' >'my part.toml'
      veriflash timing --part 'my part.toml' | tr -s ' ')");
  CHECK_THAT(out, contains("MY-PART behind"));
  CHECK_THAT(out, contains("tWP min 25.000 ns 30.000 ns 5.000 ns"));
}

TEST_CASE("--toml starts from a part file too") {
  const Terminal shell;
  shell.write("my \"slow\".toml", "base = 'MX30LF1G18AC'\nname = 'SLOW'\nac.tWP = '15ns'\n");
  CHECK_THAT(shell.expect(0, R"(veriflash parts 'my "slow".toml' --toml >new.toml
                                veriflash parts new.toml | tr -s ' ')"),
             contains("MY-PART") && contains("tWP 15ns"));
}

TEST_CASE("flags follow the program through a link, and when its tree is moved") {
  const Terminal shell;
  const std::string flags = shell.expect(0, "veriflash flags verilator");
  CHECK(shell.expect(0, "ln -s \"$(command -v veriflash)\" vf; ./vf flags verilator") == flags);
  shell.expect(0, "mkdir -p tree/bin; cp \"$(command -v veriflash)\" tree/bin");
  shell.expect_refusal("tree/bin/veriflash flags verilator", "is missing");
  shell.expect(0, "mkdir -p tree/{lib,share/veriflash/hdl}; touch tree/lib/libveriflash.a");
  CHECK_THAT(shell.expect(0, "mv tree moved; moved/bin/veriflash flags verilator"),
             contains("/moved/lib/libveriflash.a"));
}

}  // namespace
}  // namespace veriflash::test
