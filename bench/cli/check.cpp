// veriflash check

#include "cli/check.hpp"

#include <algorithm>

#include "chip/catalog.hpp"
#include "cli/setup.hpp"
#include "cli/terminal.hpp"
#include "cli/timing_table.hpp"
#include "core/file_clashes.hpp"
#include "replay/pin_levels.hpp"

namespace veriflash::bench {
namespace {

void print_wiring(const replay::Wiring& wiring) {
  const std::string where = wiring.scope.empty() ? "" : " in " + wiring.scope;
  print_line("Pins{}{}:", where, wiring.is_shell() ? " (a veriflash shell)" : "");
  std::vector<Row> rows;
  std::vector<std::string> absent;
  for (const replay::Connection& connection : wiring.connections) {
    if (connection.recorded()) {
      rows.push_back({"  " + connection.pin, connection.text()});
    } else if (connection.role == replay::Role::input) {
      const auto pin = std::ranges::find(wiring.family->pins, connection.pin, &PinInfo::name);
      const bool high = replay::PinLevels(wiring).host().high(pin->pin);
      absent.push_back(format("{}={}", connection.pin, high ? 1 : 0));
    }
  }
  print_table("ll", rows);
  if (!absent.empty()) print_list("Not in the wave, and taken as", absent);
  for (const std::string& remark : wiring.remarks) print_line("{}", remark);
}

ExitStatus print_verdict(const replay::Outcome& outcome) {
  const DeviceReport& report = outcome.report;
  const BreachRow totals = report.totals();
  const std::size_t unchecked = report.unchecked.size();
  print_line("\n{}: {} from {} to {}; {}{}", verdict_word(totals.errors != 0, totals),
             counted(outcome.cycles, "bus cycle"), in_ns(outcome.begin), in_ns(outcome.end),
             counts_text(totals),
             unchecked != 0 ? format(", {} not checked", counted(unchecked, "rule")) : "");
  return report.failed ? kFailed : kClean;
}

ExitStatus check_wave(const Arguments& arguments) {
  OpenWave open(arguments);
  const std::string path = arguments.get("WAVE");
  print_line("{} against {}", path, open.request.part.name());
  print_wiring(open.wiring);
  if (open.request.resolution != Time()) {
    print_line("Resolution: {}{}", in_best_unit(open.request.resolution),
               arguments.has("--resolution") ? "" : ", the file's sample period");
  }
  print_line("");
  std::fflush(stdout);

  const replay::Outcome outcome = replay::replay(*open.wave, open.wiring, open.request);
  if (!outcome.printed.empty()) print_line("{}", outcome.printed);
  if (outcome.failure.starts_with(path + ':')) throw Error(outcome.failure);
  if (!outcome.failure.empty()) fail("{}: {}", path, outcome.failure);
  print_rules(outcome.report);
  return print_verdict(outcome);
}

}  // namespace

std::vector<Parameter> wave_parameters(Parameter::Count part) {
  return {{"WAVE", "", "A .vcd, .vcd.gz or .fst file", Parameter::required},
          {"--part", "PART", "A name from 'veriflash parts', or a .toml file", part},
          {"--scope", "SCOPE", "The scope with the pins, if the waveform has several chips"},
          {"--pin", "PIN=SIGNAL", "Connect a pin that is not found by name: ce_n=tb.sel[1]",
           Parameter::any},
          {"--resolution", "TIME", "A capture's sample period (5ns) or rate (200MHz)"},
          {"--set", "KEY=VALUE", "An option of the chip, such as waive=tWHR", Parameter::any}};
}

OpenWave::OpenWave(const Arguments& arguments) {
  Options& options = request.options;
  options.part = arguments.get("--part");
  for (const std::string& setting : arguments.all("--set")) {
    options.set(setting);
    request.busy_given |= trim(setting.substr(0, setting.find('='))) == "busy";
  }
  if (arguments.has("--report")) options.report = arguments.get("--report");
  if (arguments.has("--resolution")) {
    request.resolution = arguments.parse("--resolution", parse_time_or_period);
  }
  const std::string path = arguments.get("WAVE");
  require_distinct(options, {path});
  replay::PinRequest pins{nullptr, arguments.get("--scope"), arguments.all("--pin")};
  if (!options.part.empty()) {
    request.part = load_part(options.part);
    pins.family = &family_of(request.part);
  }

  wave = replay::WaveReader::open(path, options.tick);
  if (!arguments.has("--resolution")) request.resolution = wave->sample_period();
  try {
    wiring = replay::find_pins(wave->signals(), pins);
  } catch (const Error& error) {
    fail("{}: {}", path, error.what());
  }
}

Command check_command() {
  std::vector<Parameter> parameters = wave_parameters(Parameter::required);
  parameters.push_back(kReportParameter);
  return {"check", "Check a recorded waveform against a part's datasheet", parameters, check_wave};
}

}  // namespace veriflash::bench
