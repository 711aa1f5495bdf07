// Verdicts through real shells: sample(), the closing notes, contention on shared wires, two chips
// that answer at once, and a controller in reset.
#include <map>
#include <memory>
#include <set>

#include "core/text.hpp"
#include "report/report.hpp"
#include "simulators/simulator.hpp"
#include "support/catch.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

using Tool = Simulator::Tool;

const Simulator& built(Tool tool, const std::string& bench) {
  static std::map<std::pair<Tool, std::string>, std::unique_ptr<Simulator>> simulators;
  auto& simulator = simulators[{tool, bench}];
  if (!simulator) {
    simulator = std::make_unique<Simulator>(
        tool, read_file(source_path("bench/tests/simulators/benches/" + bench), 1 << 20));
  }
  return *simulator;
}

Tool any_tool() { return GENERATE(Tool::verilator, Tool::icarus); }

Transcript run_case(Tool tool, const std::string& name, const std::string& plusargs = "") {
  return built(tool, "verdicts.sv")
      .run(format("+case={} +veriflash+power_up=done +veriflash+report=r.json {}", name, plusargs));
}

DeviceReport report_of(Tool tool, const std::string& instance) {
  const std::string json = built(tool, "verdicts.sv").files().read("r.json");
  for (const DeviceReport& device : from_json(json, "r.json").devices) {
    if (device.instance == "verdicts." + instance) return device;
  }
  fail("no device {}", instance);
}

Lines rules_of(Tool tool, const std::string& instance) {
  Lines rules;
  for (const Finding& finding : report_of(tool, instance).findings) rules.push_back(finding.rule);
  return rules;
}

Lines unchecked_of(Tool tool, const std::string& instance) {
  Lines rules;
  for (const UncheckedRule& row : report_of(tool, instance).unchecked) rules.push_back(row.rule);
  return rules;
}

}  // namespace

TEST_CASE("a shell's sample() is silent at tOH after RE# rises, and an error 1 ps later") {
  const Tool tool = any_tool();
  CHECK(run_case(tool, "sample", "+after=15").status == 0);
  CHECK(run_case(tool, "sample", "+after=15.001").status == 1);
  for (const char* shell : {"nand_inout", "nand_split"}) {
    CHECK(rules_of(tool, shell) == Lines{"capture-hold"});
  }
}

TEST_CASE("ideal windows let a late host read on, and capture is still judged") {
  const Tool tool = any_tool();
  CHECK(run_case(tool, "late").lines("> ") != Lines{"> c2 c2"});
  const Transcript run =
      run_case(tool, "late", "+veriflash+windows=ideal +veriflash+sample=rise+20.5ns");
  CHECK(run.lines("> ") == Lines{"> c2 c2"});
  CHECK(rules_of(tool, "nand_inout") == Lines{"capture-hold"});
}

TEST_CASE("notes under the closing line give the cycles, and what was not checked") {
  const Tool tool = any_tool();
  const Transcript run = run_case(tool, "late");
  CHECK_THAT(run.text,
             contains("verdicts.nand_inout: MX30LF1G18AC: no findings\n  note: 3 bus cycles\n"
                      "  note: not checked without the host's enable"));
  CHECK_THAT(run.text,
             contains("from fall+16 ns (tREA) to fall+65 ns (tOH), with rise at fall+50 ns"));
  if (tool == Tool::icarus) {
    CHECK(unchecked_of(tool, "nand_inout") == Lines{"tIR", "capture-setup", "capture-hold"});
    CHECK(unchecked_of(tool, "nand_split") == Lines{"capture-setup", "capture-hold"});
  } else {
    CHECK(unchecked_of(tool, "nand_inout") ==
          Lines{"tIR", "bus-contention", "unknown-level", "capture-setup", "capture-hold"});
    CHECK(unchecked_of(tool, "nand_split") ==
          Lines{"unknown-level", "capture-setup", "capture-hold"});
  }
  CHECK(rules_of(tool, "nor_inout") == Lines{"no-activity"});
  CHECK(run.status == 0);
  CHECK_THAT(run_case(tool, "late", "+veriflash+timing=off").text,
             contains("  note: no timing rule was checked"));
}

TEST_CASE("on Icarus an inout shell sees a host that drives into its turn-off") {
  const std::string value = GENERATE("00", "ff", "c2");
  run_case(Tool::icarus, "early_drive", "+value=" + value);
  for (const char* shell : {"nand_inout", "nand_split", "nor_inout", "nor_split"}) {
    INFO(shell << ", " << value);
    CHECK(rules_of(Tool::icarus, shell) == Lines{"bus-contention"});
  }
}

TEST_CASE("after contention an inout shell latches what the host drove, as its twin does") {
  const Tool tool = any_tool();
  const std::string windows = GENERATE("datasheet", "ideal");
  const Transcript run = run_case(tool, "early_write", "+veriflash+windows=" + windows);
  INFO(run.text);
  CHECK(run.lines("> ") == Lines{"> e0 e0", "> 0051 0051"});
  for (const char* shell : {"nand_inout", "nand_split"}) {
    CHECK(rules_of(tool, shell) == Lines{"tRHW", "bus-contention"});
  }
  for (const char* shell : {"nor_inout", "nor_split"}) {
    CHECK(rules_of(tool, shell) == Lines{"bus-contention"});
  }
}

TEST_CASE("two chips that answer at once are named, and the host is not blamed") {
  const Tool tool = any_tool();
  const Transcript run = run_case(tool, "both_selected");
  INFO(run.text);
  CHECK(run.status == 0);
  for (const std::string kind : {"inout", "split"}) {
    Lines rules = rules_of(tool, "spi_" + kind + "0");
    for (const std::string& rule : rules_of(tool, "spi_" + kind + "1")) rules.push_back(rule);
    CHECK(!rules.empty());
    CHECK(rules == Lines(rules.size(), "chip-contention"));
  }

  CHECK(run_case(tool, "one_by_one").lines("> ") == Lines{"> c292", "> c2a2"});
  for (const char* shell : {"spi_inout0", "spi_inout1", "spi_split0", "spi_split1"}) {
    CHECK(rules_of(tool, shell).empty());
  }
}

TEST_CASE("a host that drives against one of two chips is still blamed") {
  const Tool tool = any_tool();
  CHECK(run_case(tool, "host_on_miso").status == 1);
  for (const char* shell : {"spi_inout0", "spi_split0"}) {
    const Lines rules = rules_of(tool, shell);
    CHECK(!rules.empty());
    CHECK(rules == Lines(rules.size(), "bus-contention"));
  }
}

TEST_CASE("controllers in reset cause no finding under 1,000 seeds of random initial values") {
  const Simulator& simulator = built(Tool::verilator, "in_reset.sv");
  std::set<std::string> first_levels;
  for (int seed = 1; seed <= 1000; ++seed) {
    const Transcript run =
        simulator.run(format("+verilator+rand+reset+2 +verilator+seed+{}", seed));
    INFO("seed " << seed << '\n' << run.text);
    const Lines verdicts = run.lines("veriflash: ");
    REQUIRE(verdicts.size() == 6);
    for (const std::string& verdict : verdicts) REQUIRE(verdict.ends_with(": no findings"));
    first_levels.insert(run.lines("> ").at(0));
  }
  CHECK(first_levels.size() > 900);
}

}  // namespace veriflash::test
