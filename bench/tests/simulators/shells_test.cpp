#include <map>
#include <memory>

#include "core/text.hpp"
#include "report/report.hpp"
#include "simulators/played.hpp"
#include "simulators/script.hpp"
#include "simulators/simulator.hpp"
#include "support/catch.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

using Tool = Simulator::Tool;

/// `timescale` may be empty; Verilator then counts picoseconds.
const Simulator& player(Tool tool, const std::string& timescale = "1ns/1ps") {
  static std::map<std::pair<Tool, std::string>, std::unique_ptr<Simulator>> built;
  auto& simulator = built[{tool, timescale}];
  if (!simulator) {
    simulator = std::make_unique<Simulator>(
        tool, format("{}\n`define NS {}\n{}", timescale.empty() ? "" : "`timescale " + timescale,
                     timescale.starts_with("1ns") ? 1 : 1000,
                     read_file(source_path("bench/tests/simulators/player.sv"), 1 << 20)));
  }
  return *simulator;
}

Transcript play(const Simulator& simulator, const Script& script,
                const std::string& plusargs = "") {
  simulator.files().write("script", script.text);
  return simulator.run(format("+script=script +family={} {}", script.family, plusargs));
}

void check_against_datasheet(Tool tool, const std::string& timescale, const Script& script) {
  INFO("timescale " << timescale);
  check_played(play(player(tool, timescale), script), script,
               tool == Tool::icarus ? script.four_state : script.two_state);
}

DeviceReport device_in(const Simulator& simulator, const std::string& instance) {
  for (const DeviceReport& device : from_json(simulator.files().read("r.json"), "r.json").devices) {
    if (device.instance == instance) return device;
  }
  fail("no device {}", instance);
}

Tool either_tool() { return GENERATE(Tool::verilator, Tool::icarus); }

}  // namespace

TEST_CASE("Verilator gives the datasheet's data, times and findings under any timescale") {
  const std::string timescale = GENERATE("1ns/1ps", "1ns/1ns", "1ps/1ps", "1ns/1fs", "");
  for (const Script& script : {nand_script(), spinand_script(), nor_script()}) {
    check_against_datasheet(Tool::verilator, timescale, script);
  }
}

TEST_CASE("Icarus gives the same, with X where data is not valid") {
  const std::string timescale = GENERATE("1ns/1ps", "1ns/1ns", "1ps/1ps", "1ns/1fs");
  for (const Script& script : {nand_script(), spinand_script(), nor_script()}) {
    check_against_datasheet(Tool::icarus, timescale, script);
  }
}

TEST_CASE("both simulators write the same report and the same log") {
  const Script script = GENERATE(nand_script(), spinand_script(), nor_script());
  const std::string shell = format("split{}", script.family);
  std::vector<std::string> files;
  for (const Tool tool : {Tool::verilator, Tool::icarus}) {
    play(player(tool), script,
         format("+veriflash+{0}.report=r.json +veriflash+{0}.log=ops.log", shell));
    REQUIRE(device_in(player(tool), "player." + shell).errors() == 1);
    files.push_back(without_blind_spots(player(tool).files().read("r.json")) +
                    player(tool).files().read("ops.log"));
  }
  CHECK(files[0] == files[1]);
}

TEST_CASE("on_error decides the exit status and how far the run goes") {
  const Simulator& simulator = player(either_tool());
  Script script = nand_script();
  script.hold(10);

  const Transcript carried_on = play(simulator, script, "+veriflash+on_error=continue");
  CHECK(carried_on.status == 0);
  CHECK(carried_on.lines("veriflash: error").size() == 2);

  const Transcript stopped =
      play(simulator, script, "+veriflash+on_error=stop +veriflash+report=r.json");
  CHECK(stopped.status == 1);
  CHECK(stopped.lines("> end").empty());
  CHECK(device_in(simulator, "player.inout0").errors() == 1);
}

TEST_CASE("a waived rule is counted, and neither printed nor failing") {
  const Simulator& simulator = player(either_tool());
  const Transcript run = play(simulator, nand_script(), "+veriflash+waive=tWP,Twp");
  CHECK(run.status == 0);
  CHECK_THAT(run.text, !contains("tWP"));
  CHECK_THAT(run.text, contains("player.split0: MX30LF1G18AC: no findings, 1 waived"));
}

TEST_CASE("a plusarg for one instance wins over one for all, in either order") {
  const Simulator& simulator = player(either_tool());
  const std::string plusargs = GENERATE("+veriflash+waive=tWP +veriflash+player.split0.waive=",
                                        "+veriflash+split0.waive=tDS +veriflash+waive=tWP");
  const auto errors = play(simulator, nand_script(), plusargs).lines("veriflash: error");
  REQUIRE(errors.size() == 1);
  CHECK_THAT(errors[0], contains("player.split0"));
}

TEST_CASE("bad input stops the run with status 2, the cause and the nearest spelling") {
  const Simulator& simulator = player(either_tool());
  const std::vector<std::pair<std::string, std::string>> cases{
      {"+veriflash+seed=1 +veriflash+bussy=max", "did you mean 'busy'?"},
      {"+veriflash+busy=mx", "did you mean 'max'?"},
      {"+veriflash+busy", "has no value"},
      {"+veriflash+waive=tWHX", "did you mean 'tWH"},
      {"+veriflash+splat0.busy=max", "did you mean 'player.split0'?"},
      {"+veriflash+inout0.part=MX30LF1G18", "did you mean 'MX30LF1G18AC'?"},
      {"+veriflash+inout0.part=MX29GL512F", "it needs the shell vf_nor"},
      {"+veriflash+inout0.part=MX30UF4G16AC", "has 16 data pins, but IO_WIDTH is 8"},
      {"+veriflash+image=missing.bin", "missing.bin: cannot read"},
      {"+veriflash+report=no/folder.json", "no/folder.json: cannot write"}};
  for (const auto& [plusargs, message] : cases) {
    const Transcript run = play(simulator, nand_script(), plusargs);
    INFO(plusargs);
    CHECK(run.status == 2);
    CHECK_THAT(run.text, contains(message));
    CHECK(run.lines("> end").empty());
  }
}

TEST_CASE("a run that is refused leaves the saved state alone") {
  const Simulator& simulator = player(either_tool());
  simulator.files().write("chip.state", "precious");
  const Transcript run = play(simulator, nand_script(),
                              "+veriflash+inout0.save_state=chip.state +veriflash+split2.busy=x");
  CHECK(run.status == 2);
  CHECK(simulator.files().read("chip.state") == "precious");
}

TEST_CASE("a testbench that ends in $fatal still gets its findings, report and log") {
  const Simulator& simulator = player(either_tool());
  simulator.files().write("r.json", "");
  const Transcript run = play(simulator, nand_script(),
                              "+fatal +veriflash+report=r.json +veriflash+split0.log=fatal.log");
  CHECK(run.status != 0);
  CHECK(run.lines("veriflash: error").size() == 2);
  CHECK(device_in(simulator, "player.split0").errors() == 1);
  CHECK_THAT(simulator.files().read("fatal.log"), contains("page-program"));
}

TEST_CASE("a chip that never had power says so") {
  Script script(0, nand::idle().set(vcc, 0));
  script.hold(100);
  const Transcript run = play(player(either_tool()), script);
  CHECK(run.lines("veriflash: hint: player.inout0: vcc was never high").size() == 1);
}

TEST_CASE("a host that drives against the chip is reported by both shells") {
  Script script(2, nor::idle());
  script.hold(500'000);
  script.pins.set(nor::ce_n, 0).set(nor::oe_n, 0);
  script.hold(50);
  // Before Taa a two-state chip shows 0000h, so that the host's ones are seen.
  script.pins.drive(0xFF00);
  script.hold(100);
  const Transcript run = play(player(either_tool()), script);
  CHECK(run.lines("veriflash: error: player.split2: 500050.000 ns: bus-contention").size() == 1);
  CHECK(run.lines("veriflash: error: player.inout2: ").size() == 1);
  CHECK(run.status == 1);
}

TEST_CASE("option tick sets the length of a tick, and absurd cycles get a hint that names it") {
  const Simulator& simulator = player(Tool::verilator, "1ns/1ns");
  Script script(0, nand::idle());
  script.hold(10);
  script.pins.set(nand::ce_n, 0).set(nand::cle, 1).drive(0x70);
  for (int edge = 0; edge < 6; ++edge) {
    script.hold(2);
    script.pins.set(nand::we_n, edge % 2);
  }
  script.hold(2);
  const std::string options = "+veriflash+power_up=done +veriflash+tick=";
  CHECK(play(simulator, script, options + "5ns").status == 0);
  const Transcript absurd = play(simulator, script, options + "1ps");
  CHECK(absurd.status == 1);
  CHECK(absurd.lines("veriflash: hint: player.inout0").size() == 1);
  CHECK_THAT(absurd.text, contains("option tick"));
}

}  // namespace veriflash::test
