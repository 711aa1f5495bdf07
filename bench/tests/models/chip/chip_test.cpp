// The public Chip class, its files, and the docs that are made from the tables.
#include <cstdlib>

#include "chip/catalog.hpp"
#include "chip/flags.hpp"
#include "core/text.hpp"
#include "support/probe.hpp"
#include "support/scratch.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

using Bytes = std::vector<std::uint8_t>;

/// Sends FFh with a WE# pulse of 9 ns, where tWP is 10 ns, and lets the reset end.
void reset_too_fast(Probe& probe) {
  probe.wait(100_ns).set(nand::ce_n, 0).set(nand::cle, 1).drive(0xFF).wait(20_ns);
  probe.set(nand::we_n, 0).wait(9_ns).set(nand::we_n, 1).wait(10_us);
}

std::string limit_of(const Instance& chip, std::size_t rule) {
  const Time limit = chip.checker().tally(rule).limit;
  if (limit == Time::never()) return "";
  return (chip.family().rules[rule].kind == RuleKind::maximum ? "≤ " : "≥ ") + in_best_unit(limit);
}

std::string rules_page() {
  std::string page =
      "# Rules\n\nEvery rule that a finding can name. [Findings and reports](reports.md) explains "
      "the severities. Some errors have a milder case that is only a warning.\n\nThis page is made "
      "from the models' rule tables; [CONTRIBUTING.md](../CONTRIBUTING.md) says how.\n";
  for (const char* part : {"MX30LF1G18AC", "MX35UF1GE4AC", "MX29GL512FH-10Q"}) {
    const Chip chip(part);
    const Family& family = chip.instance().family();
    std::string timing;
    std::string protocol;
    for (std::size_t i = 0; i < family.rules.size(); ++i) {
      const RuleInfo& rule = family.rules[i];
      if (rule.kind == RuleKind::protocol) {
        protocol +=
            format("| `{}` | {} | {} |\n", rule.name, name_of(rule.severity), rule.explanation);
      } else {
        timing += format("| `{}` | {} | {} | {} | {} |\n", rule.name, name_of(rule.severity),
                         rule.gap, limit_of(chip.instance(), i), rule.explanation);
      }
    }
    page += format(
        "\n## `vf_{}`: {}\n\n| Timing rule | Severity | Measures | {} | Meaning |\n"
        "|---|---|---|---|---|\n{}\n| Protocol rule | Severity | Meaning |\n|---|---|---|\n{}",
        family.name, family.title, part, timing, protocol);
  }
  return page;
}

}  // namespace

TEST_CASE("the back door reads what it wrote, on every family, and stays inside the chip") {
  const auto [part, size] = GENERATE(table<std::string, std::uint64_t>(
      {{"MX30LF1G18AC", 65536 * 2112}, {"MX35UF2GE4AC", 131072 * 2112}, {"MX29GL512F", 1 << 26}}));
  Chip chip(part);
  chip.write(2110, {1, 2, 3, 4});
  chip.write(2111, {0xF0});
  CHECK(chip.read(2109, 6) == Bytes{0xFF, 1, 0xF0, 3, 4, 0xFF});
  CHECK(chip.read(size - 1, 1) == Bytes{0xFF});
  CHECK_THROWS_WITH(chip.write(size - 1, {0, 0}), contains("do not fit"));
  CHECK_THROWS_WITH(chip.read(UINT64_MAX, 2), contains("do not fit"));
  CHECK(chip.read(size - 1, 1) == Bytes{0xFF});
}

TEST_CASE("the back door loads, dumps, injects and saves") {
  const Scratch scratch;
  Chip chip("MX30LF1G18AC");
  chip.load(scratch.write("a.bin", "abc"), "image_offset=2048");
  chip.inject("bad_blocks=2");
  chip.dump(scratch.path("a.hex"));
  chip.save_state(scratch.path("a.state"));
  CHECK(Chip("MX30LF1G18AC", "image=" + scratch.path("a.hex")).read(2112, 1) == Bytes{'a'});
  const Chip restored("MX30LF1G18AC", "load_state=" + scratch.path("a.state"));
  CHECK(restored.read(2114, 1) == Bytes{'c'});
  CHECK(restored.read(2 * 64 * 2112 + 2048, 1) == Bytes{0});
  CHECK_THROWS_WITH(chip.inject("busy=max"), contains("option busy does not apply here"));
}

TEST_CASE("a chip counts its findings, and knows only its own rules") {
  Probe probe("MX30LF1G18AC");
  for (int i = 0; i < 12; ++i) reset_too_fast(probe);
  CHECK(probe.chip().errors() == 12);
  CHECK(probe.chip().warnings() == 0);
  CHECK(probe.chip().count("tWP") == 12);
  CHECK(probe.chip().findings().size() == 10);
  CHECK_THAT(probe.text(), contains("from here on this rule is only counted"));
  CHECK_THROWS_WITH(probe.chip().count("twp"), contains("did you mean 'tWP'?"));
  CHECK_THROWS_WITH(Chip("MX30LF1G18AC", "waive=tPW"), contains("unknown rule 'tPW'"));
}

TEST_CASE("chips that name one report or log share it, and their names stay text") {
  const Scratch scratch;
  const std::string files = format("report={} log={}", scratch.path("r.json"), scratch.path("log"));
  const std::string odd = "tb.\\\"a<b>\t";
  {
    const Chip idle("MX29GL512F", files, odd);
    Probe probe("MX30LF1G18AC", files);
    reset_too_fast(probe);
  }
  const std::string json = scratch.read("r.json");
  for (const char* field : {R"("format": 1)", R"("instance": "flash")", R"("rule": "tWP")",
                            R"("limit_ps": 10000)", R"("worst_ps": 9000)", R"("worst_ps": null)",
                            R"("violations": 1)", R"("time_ps": 129000)"}) {
    CHECK_THAT(json, contains(field));
  }
  const Report report = from_json(json, "r.json");
  REQUIRE(report.devices.size() == 2);
  CHECK(report.devices[0].failed);
  CHECK(report.devices[1].instance == odd);
  CHECK(to_json(report) == json);
  const std::string log = scratch.read("log");
  const auto lines = split(log, '\n');
  REQUIRE(lines.size() == 3);
  // R/B# falls after tWB, 100 ns, and stays low for tRST, 5 us.
  CHECK(split(lines[2], ' ') == std::vector<std::string_view>{"129.000", "ns", "reset", "-", "0",
                                                              "ok", "5100.000", "ns", "flash"});
}

TEST_CASE("a file is shared however each chip spells its path") {
  const Scratch scratch;
  {
    const Chip first("MX29GL512F", "report=" + scratch.path("r.json"), "first");
    const Chip second("MX29GL512F", "report=" + scratch.path("./r.json"), "second");
  }
  CHECK(from_json(scratch.read("r.json"), "r.json").devices.size() == 2);
}

TEST_CASE("chips that follow each other add up in a report and a log, until those are taken away") {
  const Scratch scratch;
  const auto run = [&] {
    Probe probe("MX30LF1G18AC", format("power_up=done report={} log={}", scratch.path("r.json"),
                                       scratch.path("log")));
    reset_too_fast(probe);
  };
  const auto names = [&] {
    std::vector<std::string> found;
    for (const DeviceReport& device : from_json(scratch.read("r.json"), "r.json").devices) {
      found.push_back(device.instance);
    }
    return join(found);
  };
  constexpr std::size_t kHeaderLines = 2;
  scratch.write("log", "from another process\n");
  run();
  run();
  CHECK(names() == "flash, flash#2");
  CHECK(split(scratch.read("log"), '\n').size() == kHeaderLines + 2);

  for (const char* file : {"r.json", "log"}) std::remove(scratch.path(file).c_str());
  run();
  CHECK(names() == "flash");
  CHECK(split(scratch.read("log"), '\n').size() == kHeaderLines + 1);
}

TEST_CASE("a report and a part file of format 1 open whole") {
  const std::string samples = source_path("bench/tests/models/chip/samples/");
  const Report report = from_json(read_file(samples + "v1-report.json", 1 << 20), "v1");
  REQUIRE(report.devices.size() == 1);
  const DeviceReport& device = report.devices[0];
  CHECK((device.instance == "tb.flash" && device.part == "MX30LF1G18AC" && device.failed));
  REQUIRE(device.findings.size() == 1);
  CHECK(finding_text(device.instance, device.findings[0]) ==
        "veriflash: error: tb.flash: 129.000 ns: tWP: WE# low time is 9.000 ns, at least 10 ns "
        "required\n  note: WE# fell at 120.000 ns\n");
  CHECK((device.findings[0].since == 120_ns && device.findings[0].limit == 10_ns));
  REQUIRE(device.timing.size() == 2);
  CHECK((device.timing[0].slack() == Time() - 1_ns && device.timing[0].count == 3));
  CHECK_FALSE(device.timing[1].worst);
  CHECK((device.errors() == 1 && device.breaches.at(1).waived == 2));
  REQUIRE(report.regressions.size() == 1);

  // These have no base, so that no key can be renamed and no new one can become required.
  for (const char* family : {"nand", "spinand", "nor"}) {
    const Chip chip(format("{}v1-{}.toml", samples, family));
    CHECK(chip.instance().family().name == family);
  }
}

TEST_CASE("a report keeps a gap that is negative") {
  DeviceReport device;
  device.timing.push_back({"Toes", false, 0_ns, Time() - 5_ns, 1, 1});
  CHECK(from_json(to_json({{device}}), "r").devices[0].timing[0].worst == Time() - 5_ns);
}

TEST_CASE("a report or a state that could not be written is refused before the run") {
  CHECK_THROWS_WITH(Chip("MX29GL512F", "report=r.txt"), contains("ends in one of .json"));
  for (const char* key : {"report", "log", "save_state"}) {
    CHECK_THROWS_WITH(Chip("MX29GL512F", format("{}=/no/folder/r.json", key)),
                      contains("/no/folder/r.json: cannot write"));
  }
}

TEST_CASE("no output may overwrite an input or another output, but a state may be saved in place") {
  const Scratch scratch;
  const std::string state = scratch.path("chip.state");
  Chip("MX29GL512F").save_state(state);
  const std::string saved = scratch.read("chip.state");
  const std::string image = scratch.write("a.bin", "abc");
  const std::string part = scratch.write("p.toml", "base = \"MX29GL512F\"");
  for (const std::string& options :
       {format("load_state={0} log={0}", state), format("image={0} log={0}", image),
        format("image={0} save_state={0}", image), format("part={0} log={0}", part),
        format("report={0} log={0}", scratch.path("r.json")),
        format("save_state={} log={}", scratch.path("new"), scratch.path("./new"))}) {
    CHECK_THROWS_WITH(Chip("MX29GL512F", options), contains("would overwrite"));
  }
  CHECK(scratch.read("chip.state") == saved);
  CHECK(scratch.read("a.bin") == "abc");
  CHECK_NOTHROW(Chip("MX29GL512F", format("load_state={0} save_state={0}", state)).finish());
}

TEST_CASE("flags are refused for an unknown tool, and for a path that the shell would split") {
  CHECK_THAT(simulator_flags("verilator", "/p/lib", "/p/share/veriflash"),
             contains("OPT_FAST=-O2"));
  CHECK_THROWS_WITH(simulator_flags("verilater", "/l", "/s"), contains("mean 'verilator'?"));
  CHECK_THROWS_WITH(simulator_flags("vvp", "/my tools/lib", "/s"), contains("without spaces"));
}

TEST_CASE("the docs list every rule and every option", "[docs]") {
  const std::string path = source_path("docs/rules.md");
  if (std::getenv("VERIFLASH_UPDATE_DOCS") != nullptr) write_file(path, rules_page());
  CHECK(read_file(path, 1 << 20) == rules_page());
  const std::string options = read_file(source_path("docs/options.md"), 1 << 20);
  for (const std::string& key : option_keys()) CHECK_THAT(options, contains("`" + key + "`"));
}

}  // namespace veriflash::test
