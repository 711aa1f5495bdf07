// The pin scripts that Verilator and Icarus play, on GHDL.
#include <algorithm>
#include <map>
#include <memory>

#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "ghdl/ghdl.hpp"
#include "report/report.hpp"
#include "simulators/played.hpp"
#include "simulators/script.hpp"
#include "support/catch.hpp"
#include "support/vcd.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

const Ghdl& player(const std::string& options = "--std=08") {
  static std::map<std::string, std::unique_ptr<Ghdl>> built;
  auto& ghdl = built[options];
  if (!ghdl) {
    ghdl = std::make_unique<Ghdl>(
        "player", read_file(source_path("bench/tests/ghdl/player.vhd"), 1 << 20), options);
  }
  return *ghdl;
}

Transcript play(const Ghdl& ghdl, const Script& script, const std::string& arguments = "") {
  ghdl.files().write("script", script.text);
  return ghdl.run(format("-gFAMILY={} {}", script.family, arguments));
}

const Simulator& icarus_player() {
  static const Simulator icarus(
      Simulator::Tool::icarus,
      "`timescale 1ns/1ps\n" + read_file(source_path("bench/tests/simulators/player.sv"), 1 << 20));
  return icarus;
}

Transcript play_on_icarus(const Script& script, const std::string& plusargs = "") {
  icarus_player().files().write("script", script.text);
  return icarus_player().run(format("+script=script +family={} {}", script.family, plusargs));
}

void check_against_datasheet(const Ghdl& ghdl, const Script& script) {
  check_played(play(ghdl, script), script, script.four_state);
}

/// All that the chips print, but what their simulator cannot check. The order of two chips within
/// one instant is the simulator's.
Lines said_by_chips(const Transcript& run) {
  Lines lines = run.lines("veriflash: ");
  for (const std::string_view line : split(run.text, '\n')) {
    if (line.starts_with("note: ") && !line.starts_with("note: not checked"))
      lines.emplace_back(line);
  }
  std::ranges::sort(lines);
  return lines;
}

/// GHDL counts femtoseconds and joins a vector's range to its name. `Vcd` reads neither.
Vcd wave_of(const Ghdl& ghdl) {
  return Vcd(
      run_in(ghdl.files(), "sed 's/^ *1 fs$/1 ps/; /^#/s/000$//; /^.var/s/.[0-9]*:0]//' wave.vcd")
          .text);
}

}  // namespace

TEST_CASE("GHDL gives the datasheet's data, times and findings, with X where data is not valid") {
  const std::string standard = GENERATE("--std=93", "--std=08");
  INFO(standard);
  for (const Script& script : {nand_script(), spinand_script(), nor_script()}) {
    check_against_datasheet(player(standard), script);
  }
}

TEST_CASE("a coarser time resolution gives the same") {
  if (!ghdl_is_mcode()) {
    WARN("this back end has no --time-resolution");
    return;
  }
  const std::string options =
      GENERATE("--std=08 --time-resolution=ps", "--std=93 --time-resolution=ns");
  INFO(options);
  for (const Script& script : {nand_script(), spinand_script(), nor_script()}) {
    check_against_datasheet(player(options), script);
  }
}

TEST_CASE(
    "GHDL prints, reports and logs what Icarus does, in any order of deltas and with weak levels") {
  const Script script = GENERATE(nand_script(), spinand_script(), nor_script());
  // GHDL does not tell when a run ends, which is the time of the idle shells' no-activity.
  const std::string plusargs = format(
      "+veriflash+waive=no-activity +veriflash+power_up=done +veriflash+inout{0}.power_up=wait "
      "+veriflash+split{0}.power_up=wait +veriflash+report=r.json "
      "+veriflash+inout{0}.log=inout.log "
      "+veriflash+split{0}.log=split.log",
      script.family);
  const Transcript icarus = play_on_icarus(script, plusargs);
  REQUIRE(icarus.lines("veriflash: error").size() == 2);
  for (const char* generics : {"", "-gSKEW=1", "-gSKEW=-1", "-gWEAK=1"}) {
    run_in(player().files(), "rm -f r.json *.log");
    const Transcript ghdl = play(player(), script, format("{} {}", generics, plusargs));
    INFO("family " << script.family << ' ' << generics);
    CHECK(ghdl.lines("> ") == icarus.lines("> "));
    CHECK(said_by_chips(ghdl) == said_by_chips(icarus));
    CHECK(without_blind_spots(player().files().read("r.json")) ==
          without_blind_spots(icarus_player().files().read("r.json")));
    for (const char* file : {"inout.log", "split.log"}) {
      CHECK(player().files().read(file) == icarus_player().files().read(file));
    }
  }
}

TEST_CASE(
    "a host that drives against the chip is reported, by an inout shell only while its data is "
    "valid") {
  Script script(2, nor::idle());
  script.hold(500'000);
  script.pins.set(nor::ce_n, 0).set(nor::oe_n, 0);
  script.hold(50);
  script.pins.drive(0xFF00);
  script.hold(100);
  const Transcript run = play(player(), script);
  CHECK(run.lines("veriflash: error: player.split2: 500050.000 ns: bus-contention").size() == 1);
  CHECK(run.lines("veriflash: error: player.inout2: 500100.000 ns: bus-contention").size() == 1);
  CHECK_THAT(run.text, contains("which a split shell has: bus-contention"));
}

TEST_CASE("on_error decides the exit status and how far the run goes") {
  const Ghdl& ghdl = player("--std=93");
  const Transcript carried_on = play(ghdl, nand_script(), "+veriflash+on_error=continue");
  CHECK(carried_on.status == 0);
  CHECK(carried_on.lines("veriflash: error").size() == 2);

  for (const char* asserts : {"", "--assert-level=none", "--asserts=disable"}) {
    ghdl.files().write("r.json", "");
    const Transcript stopped = play(
        ghdl, nand_script(),
        format("{} --vcd=wave.vcd +veriflash+on_error=stop +veriflash+report=r.json", asserts));
    INFO(asserts << '\n' << stopped.text);
    CHECK(stopped.status == 1);
    CHECK(wave_of(ghdl).changes("player.inout0.dbg_findings").back().number() == 1);
    CHECK(stopped.lines("> end").empty());
    CHECK(from_json(ghdl.files().read("r.json"), "r.json").devices.at(0).errors() == 1);
  }
}

TEST_CASE("bad input stops the run with status 2 and the cause, and leaves the saved state alone") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"+veriflash+bussy=max", "did you mean 'busy'?"},
      {"+veriflash+splat0.busy=max", "did you mean 'player.split0'?"},
      {"+veriflash+split0.part=MX29GL512F", "it needs the shell vf_nor"},
      {"+veriflash+split0.part=MX30UF4G16AC", "has 16 data pins, but IO_WIDTH is 8"},
      {"+veriflash+split2.image=missing.bin", "missing.bin: cannot read"}};
  player().files().write("chip.state", "precious");
  for (const auto& [plusarg, message] : cases) {
    const Transcript run =
        play(player(), nand_script(), "+veriflash+inout0.save_state=chip.state " + plusarg);
    INFO(plusarg);
    CHECK(run.status == 2);
    CHECK_THAT(run.text, contains(message));
    CHECK(run.lines("> ").empty());
    CHECK(player().files().read("chip.state") == "precious");
  }
}

TEST_CASE("an erase that would end beyond time'high gets a hint") {
  const Transcript run = play(player(), nor_script(), "+veriflash+busy_scale=100");
  CHECK(run.lines("> end").empty());
  CHECK(run.lines("veriflash: hint: player.inout2: its next change").size() == 1);
  CHECK_THAT(run.text, contains("--time-resolution=ps"));
}

TEST_CASE("a wave shows each shell's command, address, busy time, findings and error_count") {
  const Script script = nand_script();
  play(player(), script, "--vcd=wave.vcd +veriflash+split0.waive=tWP");
  const Vcd wave = wave_of(player());
  const auto values = [&](const std::string& signal) {
    std::vector<std::uint64_t> numbers;
    for (const Vcd::Change& change : wave.changes("player." + signal))
      numbers.push_back(change.number());
    return numbers;
  };
  using Numbers = std::vector<std::uint64_t>;
  const std::uint64_t ps = parse_time(split(script.errors.at(0), ':').at(0)).ps();

  CHECK(values("inout0.dbg_command") == Numbers{0, 0x80, 0x10, 0x00, 0x30, 0x70});
  CHECK(values("inout0.dbg_address") == Numbers{0, 0x40});
  CHECK(values("inout0.dbg_busy") == Numbers{0, 1, 0, 1, 0, 1, 0});  // Power-up, program, read
  const Family& family = **std::ranges::find(families(), std::string_view("nand"), &Family::name);
  Lines states;
  for (const std::uint64_t state : values("inout0.dbg_state"))
    states.emplace_back(family.states[state]);
  CHECK_THAT(join(states), contains("address, data-in, program"));
  CHECK(wave.changes("player.inout0.dbg_rule").back().text() == "tWP");
  CHECK(values("inout0.dbg_findings") == Numbers{0, 1});
  CHECK(values("inout0.dbg_time_ps") == Numbers{0, ps});
  CHECK(values("inout0.dbg_since_ps") == Numbers{0, ps - 9000});
  CHECK(values("inout0.error_count") == Numbers{0, 1});
  CHECK(wave.changes("player.inout0.error_count").back().at.ps() ==
        static_cast<std::int64_t>(ps) + 1);
  CHECK(values("split0.error_count") == Numbers{0});

  const auto bus_in = [&](const std::string& shell) {
    Lines changes;
    for (const Vcd::Change& change : wave.changes(format("player.{}.io", shell))) {
      changes.push_back(format("{} {}", change.at.ps(), change.bits));
    }
    return changes;
  };
  CHECK(bus_in("split0") == bus_in("inout0"));
}

}  // namespace veriflash::test
