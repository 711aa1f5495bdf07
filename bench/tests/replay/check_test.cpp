// veriflash check, as a user runs it.
#include <algorithm>
#include "chip/catalog.hpp"
#include "cli/controllers.hpp"
#include "cli/program.hpp"
#include "core/family.hpp"

namespace veriflash::test {
namespace {

const std::string kSamples = "'" VF_SAMPLES "'";
const std::string kCheckNand = "veriflash check --part MX30LF1G18AC --report r.json ";

DeviceReport device_of(const Terminal& terminal, const std::string& name = "r.json") {
  return terminal.report(name).devices.at(0);
}

/// "tWHR 1/0", for one error and no warning.
std::string breaches_of(const DeviceReport& device) {
  std::vector<std::string> rows;
  for (const BreachRow& row : device.breaches) {
    if (row.errors + row.warnings != 0)
      rows.push_back(format("{} {}/{}", row.rule, row.errors, row.warnings));
  }
  return join(rows);
}

std::string all_of(const DeviceReport& device) {
  std::string text = breaches_of(device) + '\n';
  for (const Finding& finding : device.findings) {
    text += format("{} {} {}\n", finding.time.ps(), finding.rule, finding.message);
  }
  for (const TimingRow& row : device.timing) {
    if (is_capture_rule(row.rule)) continue;  // No wave shows the calls of sample().
    text += format("{} {} {} x{}\n", row.rule, row.limit.ps(),
                   row.worst.value_or(Time::never()).ps(), row.count);
  }
  return text;
}

/// A command that renames signals in a VCD, so that they are no pins.
std::string hiding(const std::string& names) {
  return format("sed -E '/^ *\\$var/s/ ({})( |\\[)/ \\1_gone\\2/'", names);
}

TEST_CASE("the waves of four tools each show their one planted error") {
  const auto [name, part, rule, gap] = GENERATE(table<std::string, std::string, std::string, Time>(
      {{"icarus.vcd", "MX30LF1G18AC", "tWHR", 50_ns},
       {"icarus.fst", "MX30LF1G18AC", "tWHR", 50_ns},
       {"verilator.vcd", "MX30LF1G18AC", "tWHR", 50_ns},
       {"verilator.fst", "MX30LF1G18AC", "tWHR", 50_ns},
       {"ghdl.vcd", "MX29GL512F", "Twp", 30_ns},
       {"ghdl.fst", "MX29GL512F", "Twp", 30_ns},
       {"sigrok.vcd", "MX35UF1GE4AC", "tCS", 6670_ps}}));
  const Terminal terminal;
  INFO(terminal.expect(
      1, format("veriflash check {}{} --part {} --report r.json", kSamples, name, part)));
  const DeviceReport device = device_of(terminal);
  REQUIRE(breaches_of(device) == rule + " 1/0");
  const Time worst = *std::ranges::find(device.timing, rule, &TimingRow::rule)->worst;
  CHECK(std::abs((worst - gap).ps()) <= 10);  // sigrok's timescale
}

TEST_CASE("an FST file is read under a caller that ignores SIGCHLD") {
  CHECK_THAT(
      Terminal().expect(1, "env --ignore-signal=CHLD " + kCheckNand + kSamples + "icarus.fst"),
      contains("FAIL:"));
}

TEST_CASE("a margin below the resolution is undecidable") {
  const Terminal terminal;
  const std::string check = kCheckNand + kSamples + "icarus.vcd --resolution ";
  CHECK_THAT(terminal.expect(1, check + "10ns"), contains("FAIL:"));
  CHECK_THAT(terminal.expect(0, check + "10001ps"),
             contains("UNDECIDED:") && contains("undecidable: tb"));
  CHECK(breaches_of(device_of(terminal)).empty());
  CHECK_THAT(terminal.expect(0, "veriflash merge r.json"), contains("UNDECIDED: 0 errors"));
  CHECK_THAT(terminal.expect(1, "veriflash check --part MX35UF1GE4AC " + kSamples + "sigrok.vcd"),
             contains("Resolution: 6.666 ns"));
}

TEST_CASE("a wave that lacks pins names the rules that it cannot check") {
  const Terminal terminal;
  const auto without = [&](const std::string& names) {
    return terminal.run(
        format("{} {}icarus.vcd >w.vcd; {}w.vcd", hiding(names), kSamples, kCheckNand));
  };
  CHECK_THAT(without("NAND_RBn|RnB").out,
             contains("Not checked without rb_n: tRR, command-while-busy"));
  CHECK(breaches_of(device_of(terminal)) == "tWHR 1/0");
  CHECK_THAT(without("NAND_DQ|IO").out, contains("Not checked without io: tDS, tDH"));
  CHECK(breaches_of(device_of(terminal)) == "tWHR 1/0");
  const Outcome no_strobe = without("NAND_WEn|nWE");
  CHECK(no_strobe.status == 2);
  CHECK_THAT(no_strobe.err, contains("for we_n; give each with --pin"));
}

TEST_CASE("reports tell a rule that was not checked from one that was never exercised") {
  const Terminal terminal;
  const std::string check = kCheckNand + kSamples + "icarus.vcd --pin rb_n=none --report ";
  for (const char* name : {"blind.json", "r.xml", "r.html"}) terminal.expect(1, check + name);
  CHECK_THAT(terminal.expect(0, R"(xmllint --xpath '//testcase[@name="tRR"]/skipped' r.xml)"),
             contains("not checked without rb_n") && !contains("never exercised"));
  const std::string page = terminal.read("r.html");
  CHECK(page.find("<h3>Not checked") < page.find(">tRR<"));
  CHECK_THAT(terminal.read("blind.json"), contains(R"("lacking": "rb_n")"));

  CHECK_THAT(terminal.expect(1, "veriflash merge blind.json"), contains("without rb_n"));
  terminal.expect(1, kCheckNand + kSamples + "icarus.vcd");
  const std::string sum = terminal.expect(1, "veriflash merge blind.json r.json");
  CHECK_THAT(sum, !contains("without rb_n") && contains("without io_host_oe"));
  CHECK(terminal.expect(1, "veriflash merge r.json blind.json") == sum);
}

TEST_CASE("every rule that a pin's absence silences exists") {
  for (const Family* family : families()) {
    for (const Spelling& spelling : family->waves->spellings) {
      for (const std::string_view rule : split(spelling.rules, ' ')) {
        INFO(family->name << ' ' << rule);
        CHECK(std::ranges::count(family->rules, rule, &RuleInfo::name) == 1);
      }
    }
  }
}

TEST_CASE("the recorded ready pin and status decide whether the chip was busy") {
  const Terminal terminal;
  const std::string check = kCheckNand + kSamples + "icarus.vcd --set waive=tWHR ";
  terminal.expect(0, check);
  CHECK_THAT(terminal.expect(1, check + "--pin rb_n=0"), contains("command-while-busy"));
  // A pin that never falls says that the chip never was busy.
  terminal.expect(0, check + "--pin rb_n=1");
  CHECK_THAT(
      terminal.expect(1, "veriflash check --part MX35UF1GE4AC --set waive=tCS --pin miso=1 " +
                             kSamples + "sigrok.vcd"),
      contains("command-while-busy"));
}

TEST_CASE("a wave without activity, or one that is cut short, gets no verdict and no report") {
  const Terminal terminal;
  const auto refusal = [&](const std::string& make, const std::string& more = "") {
    Outcome outcome = terminal.run(format("{} >w; {}w {}", make, kCheckNand, more));
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.out, !contains("PASS"));
    CHECK(terminal.run("test -e r.json").status == 1);
    return outcome;
  };
  const std::string wave = kSamples + "icarus.vcd";
  CHECK_THAT(refusal("cat " + wave, "--pin ce_n=1").err, contains("no flash activity"));
  CHECK_THAT(refusal("gzip -c " + wave + " | head -c -9").err,
             contains("inside a compressed block"));
  const Outcome cut = refusal("head -c -3 " + wave);
  CHECK_THAT(cut.err, contains("ends inside the token") && contains("was read up to"));
  CHECK_THAT(cut.out, contains("tWHR"));
  terminal.expect(1, format("gzip -c {} >w.vcd.gz; {}w.vcd.gz", wave, kCheckNand));
  terminal.expect_refusal(
      "cp " + wave + " w.json; veriflash check w.json --part MX30LF1G18AC --report w.json",
      "would overwrite");
}

TEST_CASE("a full disk under the report does not cost the findings") {
  const Outcome outcome =
      Terminal().run("ln -s /dev/full r.json; " + kCheckNand + kSamples + "icarus.vcd");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, contains("r.json: cannot write"));
  CHECK_THAT(outcome.out, contains(" ns: tWHR: "));
}

TEST_CASE("power-up is judged where it is seen: vcc rises, or a shell is recorded from time 0") {
  // The power is there, or comes at 50 ns. The chip is selected at 200 ns, and strobed once.
  std::string part, pins, rule;
  std::tie(part, pins, rule) = GENERATE(table<std::string, std::string, std::string>(
      {{"MX30LF1G18AC", "ce_n we_n cle ale rb_n io", "power-up"},
       {"MX35UF1GE4AC", "cs_n sclk hold_n miso mosi", "tVSL"},
       {"MX29GL512F", "ce_n oe_n we_n acc_hv", "Tvcs"}}));
  const Terminal terminal;
  const auto breaks = [&](const std::string& more_signals, const std::string& start) {
    std::string vcd = "$timescale 1ns $end $var wire 1 v vcc $end\n";
    int code = 0;  // The select is 0, the strobe 1, and 2 is high. The rest is low.
    const std::string names = pins + more_signals;
    for (const std::string_view name : split(names, ' ')) {
      vcd += format("$var wire {} {} {} $end\n", name == "io" ? 8 : 1, std::min(code++, 3), name);
    }
    terminal.write("w.vcd", vcd + "$enddefinitions $end\n" + start +
                                " 10 11 12 03 #50 1v #200 00 #300 01 #400 11 #500 10 #600\n");
    const Outcome outcome = terminal.run("veriflash check w.vcd --part " + part);
    INFO(outcome.out << outcome.err);
    REQUIRE(outcome.status != 2);
    return outcome.out.find(" ns: " + rule) != std::string::npos;
  };
  const std::string shell = " dbg_command dbg_busy dbg_findings";
  INFO(part);
  CHECK(breaks("", "#0 0v"));
  CHECK(breaks(shell, "#0 1v"));
  CHECK_FALSE(breaks("", "#0 1v"));
  CHECK_FALSE(breaks(shell, "#10 1v"));
}

/// Runs the controller, replays its wave, and requires the same result.
DeviceReport same_as_live(const std::string& part, const std::string& both,
                          const std::string& live = "") {
  const Terminal terminal;
  INFO(part << ' ' << both << ' ' << live);
  const Outcome run = terminal.run(
      format("veriflash run --part {} --size 8KiB --wave w.fst --report live.json {} {}", part,
             both, live));
  INFO(terminal.expect(run.status,
                       format("veriflash check w.fst --part {} --report r.json {}", part, both)));
  CHECK(all_of(device_of(terminal)) == all_of(device_of(terminal, "live.json")));
  return device_of(terminal);
}

TEST_CASE("the wave of run replays with the live run's findings and worst values", "[verilator]") {
  for (const std::string& part : part_names()) CHECK(same_as_live(part, "").findings.empty());
  same_as_live("MX29GL512F", "", "--byte-mode");
}

TEST_CASE("so does that of a chip that is slower or faster than typical", "[verilator]") {
  const std::string part = GENERATE("MX30LF1G18AC", "MX35UF1GE4AC", "MX29GL512F");
  same_as_live(part, "", "--set busy=max");
  same_as_live(part, "", "--set busy_scale=0.3");
}

TEST_CASE("so does that of a controller whose timing register is set too short", "[verilator]") {
  const auto [part, name, value] = GENERATE(
      table<std::string, std::string, std::uint32_t>({{"MX30LF1G18AC", "TURN", 0x02020202},
                                                      {"MX35UF1GE4AC", "GAPS", 0x0B000022},
                                                      {"MX29GL512F", "WRITE_TIMING", 0x0101}}));
  const Terminal terminal;
  const PartFile file = load_part(part);
  Report live;
  for (const auto& controller : bench::controllers()) {
    if (controller->family() != file.family()) continue;
    const auto session =
        controller->open(file, {.part = part,
                                .clock_hz = 200'000'000,
                                .settings = {"busy_scale=0.1"},
                                .wave = terminal.path("w.vcd"),
                                .on_finish = [&](const Report& report) { live = report; }});
    std::vector<std::uint8_t> page(2048, 0x5A);
    session->erase(0, page.size());
    const std::vector<bench::TimingRegister> registers = session->registers();
    session->rig().write(std::ranges::find(registers, name, &bench::TimingRegister::name)->offset,
                         value);
    try {
      session->program(0, page);
      session->read(0, page);
    } catch (const std::runtime_error& error) {
      UNSCOPED_INFO("the driver gave up: " << error.what());
    }
    session->rig().finish();
  }
  INFO(terminal.expect(1, "veriflash check w.vcd --report r.json --part " + part));
  CHECK(live.devices.at(0).errors() > 0);
  CHECK(all_of(device_of(terminal)) == all_of(live.devices.at(0)));
}

TEST_CASE("a real chip's wave gives no false finding, wherever it begins and whatever it lacks",
          "[verilator]") {
  const auto [part, lacking] =
      GENERATE(table<std::string, std::string>({{"MX30UF4G16AC", "rb_n"},
                                                {"MX60LF8G28AD", "rb_n"},
                                                {"MX35UF1GE4AC", "miso"},
                                                {"MX29GL512F", "ry_by_n"}}));
  const Terminal terminal;
  terminal.expect(
      0, format("veriflash run --part {} --size 6KiB --set busy=random --wave w.vcd", part));
  // Only what probes on a board see, with the changes from line FROM to line TO left out.
  terminal.write("cut.awk", R"(
    body && NR >= from && NR < to { if (/^#/) { if (!off++ && from) print $0, "$dumpoff $end" }
                                    else if (!/^\$/) { last[/^b/ ? $2 : substr($0, 2)] = $0; if (from && !off) print }
                                    next }
    body && NR >= to && !on { if (/^#/) { on = 1; print $0, "$dumpon"; for (id in last) print last[id]; print "$end"; next }
                              last[/^b/ ? $2 : substr($0, 2)] = $0; next }
    body && !/^[#$]/ { last[/^b/ ? $2 : substr($0, 2)] = $0 }
    { print }
    /enddefinitions/ { body = 1 })");
  const std::string board = hiding("dbg_[a-z_]*|vcc|[a-z]*_[io]|[a-z]*_host_oe");
  for (const auto& [from, to] : {std::pair{0, 0}, {0, 7}, {0, 23}, {0, 41}, {0, 58}, {11, 37}}) {
    const std::string check = format("veriflash check c.vcd --part {} --report r.json", part);
    INFO(part << " without " << from << "% to " << to << '%');
    INFO(terminal.expect(
        0, format("n=$(wc -l <w.vcd); {} w.vcd | awk -v from=$((n*{}/100)) -v to=$((n*{}/100)) "
                  "-f cut.awk >c.vcd; {}",
                  board, from, to, check)));
    CHECK(breaches_of(device_of(terminal)).empty());
    INFO(terminal.expect(0, format("{} --pin {}=none", check, lacking)));
    CHECK(breaches_of(device_of(terminal)).empty());
  }
}

}  // namespace
}  // namespace veriflash::test
