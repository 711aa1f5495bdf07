// The shells' debug signals, as real waves show them.
#include <algorithm>

#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "simulators/script.hpp"
#include "simulators/simulator.hpp"
#include "support/catch.hpp"
#include "support/vcd.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

using Tool = Simulator::Tool;
using Words = std::vector<std::string>;

std::string player_with(const std::string& statement) {
  std::string source = read_file(source_path("bench/tests/simulators/player.sv"), 1 << 20);
  return "`timescale 1ns/1ps\n" + source.insert(source.rfind("endmodule"), statement + "\n");
}

const Family& family_named(std::string_view name) {
  return **std::ranges::find(families(), name, &Family::name);
}

/// The values of a signal after the first, each as `show` spells it.
template <class Show>
Words history(const Vcd& wave, const std::string& signal, Show show) {
  Words values;
  const auto& changes = wave.changes(signal);
  for (std::size_t i = 1; i < changes.size(); ++i) values.push_back(show(changes[i].number()));
  return values;
}

Words numbers(const Vcd& wave, const std::string& signal) {
  return history(wave, signal, [](std::uint64_t value) { return hex(value); });
}

bool passes_through(const Vcd& wave, const std::string& shell, const Family& family,
                    const Words& wanted) {
  auto next = wanted.begin();
  for (const std::string& state : history(wave, shell + ".dbg_state", [&](std::uint64_t index) {
         return std::string(family.states[index]);
       })) {
    if (next != wanted.end() && state == *next) ++next;
  }
  return next == wanted.end();
}

/// The model judges an instant when it is over, so the signals follow one tick later.
void check_finding(const Vcd& wave, const std::string& shell, const std::string& error, Time gap) {
  const Time time = parse_time(error.substr(0, error.find(':'))) + 1_ps;
  const auto& rule = wave.changes(shell + ".dbg_rule");
  const auto& count = wave.changes(shell + ".dbg_findings");
  REQUIRE(rule.size() == 2);
  REQUIRE(count.size() == 2);
  CHECK(rule[1].text() == error.substr(error.rfind(' ') + 1));
  CHECK(rule[1].at.ps() == time.ps());
  CHECK(count[1].number() == 1);
  CHECK(count[1].at.ps() == time.ps());
  const auto time_in = [&](const char* signal) {
    return static_cast<std::int64_t>(wave.changes(shell + signal).back().number());
  };
  CHECK(time_in(".dbg_time_ps") == (time - 1_ps).ps());
  CHECK(time_in(".dbg_since_ps") == (time - 1_ps - gap).ps());
}

void check_scope(const Vcd& wave, const std::string& shell, const Family& family, bool split,
                 Tool tool) {
  Words wanted = {"dbg_command",  "dbg_address", "dbg_state",    "dbg_busy",   "dbg_rule",
                  "dbg_findings", "dbg_time_ps", "dbg_since_ps", "error_count"};
  for (const PinInfo& pin : family.pins) wanted.emplace_back(pin.name);
  wanted.emplace_back(family.bus_name);
  if (!family.ready_name.empty()) wanted.emplace_back(family.ready_name);
  for (const char* suffix : {"_i", "_host_oe", "_o", "_oe"}) {
    if (split) wanted.push_back(std::string(family.bus_name) + suffix);
  }
  Words found = wave.signals_in(shell);
  // Parameters begin with a capital. Icarus has no way to keep a shell's private signals out.
  std::erase_if(found, [&](const std::string& name) {
    return (name[0] >= 'A' && name[0] <= 'Z') || (tool == Tool::icarus && name.starts_with("vf_"));
  });
  std::ranges::sort(wanted);
  CHECK(found == wanted);
}

void check_nand(const Vcd& wave, const std::string& shell) {
  CHECK(numbers(wave, shell + ".dbg_command") == Words{"80h", "10h", "00h", "30h", "70h"});
  CHECK(numbers(wave, shell + ".dbg_address") == Words{"40h"});
  CHECK(passes_through(wave, shell, family_named("nand"),
                       {"idle", "address", "data-in", "program", "address", "read", "data-out"}));
  const auto& busy = wave.changes(shell + ".dbg_busy");
  const auto lasts = [&](Time length) {
    return std::ranges::adjacent_find(busy, [&](const auto& rise, const auto& fall) {
             return rise.number() == 1 && fall.at - rise.at == length - 1_ps;
           }) != busy.end();
  };
  CHECK(lasts(100_ns + 300_us));  // tWB and tPROG
  CHECK(lasts(25_us));            // tR
}

void check_spinand(const Vcd& wave, const std::string& shell) {
  CHECK(numbers(wave, shell + ".dbg_command") == Words{"9Fh"});
  CHECK(passes_through(wave, shell, family_named("spinand"), {"idle", "data-out", "idle"}));
}

void check_nor(const Vcd& wave, const std::string& shell) {
  CHECK(numbers(wave, shell + ".dbg_command") ==
        Words{"AAh", "55h", "A0h", "AAh", "55h", "80h", "AAh", "55h", "10h", "F0h"});
  CHECK(std::ranges::count(numbers(wave, shell + ".dbg_address"), "3FFFFFEh") > 0);
  CHECK(passes_through(wave, shell, family_named("nor"),
                       {"command", "programming", "read-array", "erasing", "read-array"}));
  CHECK(numbers(wave, shell + ".dbg_busy") == Words{"01h", "00h", "01h", "00h"});
}

}  // namespace

TEST_CASE("a wave shows each shell's pins, command, address, state, busy time and findings") {
  const std::string flags = GENERATE("--trace", "--trace-fst", "");
  const bool fst = flags == "--trace-fst";
  const Tool tool = flags.empty() ? Tool::icarus : Tool::verilator;
  const Simulator simulator(
      tool, player_with(R"(initial begin $dumpfile("wave.dump"); $dumpvars; end)"), flags);
  const std::tuple<Script, const char*, decltype(&check_nand), Time> cases[] = {
      {nand_script(), "nand", check_nand, 9_ns},
      {spinand_script(), "spinand", check_spinand, 29_ns},
      {nor_script(), "nor", check_nor, 34_ns}};
  for (const auto& [script, family, check, gap] : cases) {
    simulator.files().write("script", script.text);
    simulator.run(format("+script=script +family={}{}", script.family,
                         fst ? "; fst2vcd wave.dump >wave.vcd" : ""));
    const Vcd wave(simulator.files().read(fst ? "wave.vcd" : "wave.dump"));
    for (const bool split : {false, true}) {
      const auto shell = format("player.{}{}", split ? "split" : "inout", script.family);
      INFO(shell << ' ' << flags);
      check_scope(wave, shell, family_named(family), split, tool);
      check_finding(wave, shell, script.errors.at(0), gap);
      check(wave, shell);
    }
  }
}

TEST_CASE("without --timing the debug signals follow at the next sync, with the exact times") {
  const Simulator simulator(Tool::verilator, R"(`timescale 1ns/1ns
    module tb(input we_n);
      wire [7:0] io = 'hFF;
      wire rb_n;
      vf_nand #(.PART("MX30LF1G18AC"), .OPTIONS("power_up=done")) flash (
          1'b1, 1'b0, 1'b1, 1'b0, we_n, 1'b1, 1'b1, 1'b0, io, rb_n);
    endmodule)",
                            "--trace", R"(
    #include <verilated_vcd_c.h>
    #include <veriflash/simulation.hpp>
    #include "Vtb.h"
    int main() {
      Verilated::traceEverOn(true);
      Vtb tb;
      VerilatedVcdC wave;
      tb.trace(&wave, 9);
      wave.open("wave.vcd");
      for (int ns = 0; ns < 20000; ns += 5) {
        tb.contextp()->time(ns);
        tb.we_n = ns != 1000;
        veriflash::sync();
        tb.eval();
        wave.dump(ns);
      }
      wave.close();
      tb.final();
    })");
  simulator.run("");
  const Vcd wave(simulator.files().read("wave.vcd"));
  const auto last = [&](const std::string& name) {
    return wave.changes("tb.flash." + name).back();
  };
  check_scope(wave, "tb.flash", family_named("nand"), false, Tool::verilator);
  CHECK(last("dbg_command").number() == 0xFF);
  CHECK(last("dbg_rule").text() == "tWP");
  CHECK(last("dbg_rule").at.ps() == 1'010'000);
  CHECK(last("dbg_time_ps").number() == 1'005'000);
  CHECK(last("dbg_since_ps").number() == 1'000'000);
  CHECK(passes_through(wave, "tb.flash", family_named("nand"), {"reset", "idle"}));
  CHECK(numbers(wave, "tb.flash.dbg_busy") == Words{"01h", "00h"});
}

TEST_CASE("without a wave the debug signals are left alone") {
  const Simulator simulator(
      GENERATE(Tool::verilator, Tool::icarus),
      player_with(
          "always @(split0.dbg_command or split0.dbg_findings)\n"
          "  if (split0.dbg_command != 0 || split0.dbg_findings != 0) $display(\"moved\");"));
  simulator.files().write("script", nand_script().text);
  const Transcript run = simulator.run("+script=script +family=0");
  CHECK(run.lines("veriflash: error: player.split0").size() == 1);
  CHECK(run.lines("moved").empty());
}

}  // namespace veriflash::test
