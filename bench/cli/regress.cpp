// veriflash regress

#include <algorithm>

#include "chip/instance.hpp"
#include "chip/report_file.hpp"
#include "cli/setup.hpp"
#include "cli/terminal.hpp"
#include "cli/totals.hpp"
#include "cli/workers.hpp"
#include "report/merge.hpp"

namespace veriflash::bench {
namespace {

constexpr unsigned kDefaultTimeout = 600;
constexpr unsigned kMostJobs = 1000;

unsigned count_given(const Arguments& arguments, const std::string& name, unsigned usual,
                     unsigned most) {
  if (!arguments.has(name)) return usual;
  const std::uint64_t count = arguments.parse(name, parse_number);
  if (count < 1 || count > most) fail("{}: {} is not between 1 and {}", name, count, most);
  return count;
}

class Regress {
 public:
  explicit Regress(const Arguments& arguments)
      : setup_(arguments),
        program_(arguments.program),
        seeds_(arguments.parse("--seeds", SeedSet::parse)),
        jobs_(count_given(arguments, "--jobs", usable_cores(), kMostJobs)),
        workers_(count_given(arguments, "--timeout", kDefaultTimeout, INT32_MAX)) {
    if (seeds_.empty()) fail("--seeds: there is no seed; write 7, 1-100 or 1-10,42");
    const bool writes_files =
        !setup_.rig.wave.empty() || !setup_.chip.log.empty() || !setup_.chip.save_state.empty();
    if (writes_files && seeds_.size() > 1) {
      fail("a wave, log or saved state is one seed's, and --seeds names {}", seeds_.size());
    }
    // A bad image, state or waiver is the user's mistake, not a seed's failure.
    Options checked = setup_.chip;
    checked.report = checked.log = checked.save_state = "";
    const Instance chip("flash", setup_.part, {checked});

    std::vector<std::string> words;
    if (arguments.has("--clock")) {
      words.push_back(format("--clock {:.9g}MHz", setup_.rig.clock_hz / 1e6));
    } else {
      setup_.rig.clock_hz = 0;
    }
    if (setup_.rig.byte_mode) words.emplace_back("--byte-mode");
    for (const std::string& setting : setup_.rig.settings) {
      words.push_back("--set " + shell_word(setting));
    }
    options_ = join(words, " ");
    total_.regressions = {{setup_.part.name(), options_, {}, {}, seeds_}};
  }

  ExitStatus go() {
    defer_interrupts();
    for (const auto [first, last] : seeds_.ranges()) {
      for (std::uint64_t seed = first; seed <= last && !interrupted(); ++seed) {
        workers_.start(seed, [&] { return to_json(run_seed(seed)); });
        wait_until_fewer_than(jobs_);
      }
    }
    wait_until_fewer_than(1);
    progress_.clear();
    const ExitStatus status = print_totals(total_);
    if (!setup_.report.empty()) write_report(setup_.report, total_);
    return status;
  }

 private:
  void wait_until_fewer_than(std::size_t running) {
    while (workers_.running() >= running && !interrupted()) {
      for (const Workers::Result& result : workers_.collect()) {
        // A signal to the whole process group also kills workers, whose seeds are then missing.
        if (!result.death.empty() && interrupted()) continue;
        add(result);
      }
      const Regression& so_far = total_.regressions.front();
      const std::uint64_t done = seeds_.size() - so_far.missing.size();
      progress_.show("seeds", done, seeds_.size(),
                     format("{} of {}, {} failed", done, seeds_.size(), so_far.failures.size()));
    }
  }

  void add(const Workers::Result& result) {
    Report report;
    if (!result.death.empty() || result.output.empty()) {
      report.regressions = {outcome(result.id, result.death.empty() ? "no result" : result.death)};
    } else {
      report = from_json(result.output, format("seed {}", result.id));
    }
    for (const SeedFailure& failure : report.regressions.front().failures) {
      progress_.clear();
      print_failure(failure);
    }
    merge(total_, report);
  }

  /// An empty cause is a pass.
  Regression outcome(std::uint64_t seed, const std::string& cause) const {
    Regression regression{setup_.part.name(), options_};
    if (cause.empty()) {
      regression.passed.add(seed);
    } else {
      regression.failures.push_back(
          {seed, cause,
           format("{} regress --part {} --seeds {} {}{}--wave seed-{}.fst", shell_word(program_),
                  shell_word(setup_.rig.part), seed, options_, options_.empty() ? "" : " ", seed)});
    }
    return regression;
  }

  /// Runs in a worker.
  Report run_seed(std::uint64_t seed) const {
    Report report;
    RigOptions given = setup_.rig;
    given.on_finish = [&](Report rig) {
      for (DeviceReport& device : rig.devices) {
        for (Finding& finding : device.findings) finding.notes.push_back(format("seed {}", seed));
      }
      merge(report, rig);
    };
    if (seeds_.size() == 1) {
      given.print = [](const std::string& text) { std::fputs(text.c_str(), stdout); };
    }
    Trial trial(seed, given, setup_.controller->default_clock_hz(setup_.part));
    std::string thrown;
    try {
      setup_.controller->regress(setup_.part, trial);
    } catch (const std::exception& error) {
      thrown = error.what();
      if (!trial.last_counted().empty()) thrown += format(" (in {})", trial.last_counted());
    }
    if (seeds_.size() == 1) describe(seed, trial.options());

    // A broken rule comes first: it usually explains what was thrown later.
    std::vector<std::string> causes = first_errors(report);
    if (!thrown.empty()) causes.push_back(thrown);
    report.regressions = {outcome(seed, join(causes, "; "))};
    report.regressions.front().operations = trial.counts();
    return report;
  }

  static std::vector<std::string> first_errors(const Report& report) {
    std::vector<std::string> errors;
    for (const DeviceReport& device : report.devices) {
      if (!device.failed) continue;
      const auto first = std::ranges::find(device.findings, Severity::error, &Finding::severity);
      errors.push_back(first == device.findings.end()
                           ? counted(device.errors(), "error")
                           : format("{}: {}: {}", in_ns(first->time), first->rule, first->message));
    }
    return errors;
  }

  static void describe(std::uint64_t seed, const RigOptions& options) {
    std::vector<std::string> items = {clock_text(options.clock_hz),
                                      format("{}% stalls", options.stalls.percent)};
    if (options.byte_mode) items.emplace_back("byte mode");
    items.insert(items.end(), options.settings.begin(), options.settings.end());
    print_list(format("Seed {}", seed), items);
    print_line("");
  }

  BenchSetup setup_;
  std::string program_;
  SeedSet seeds_;
  unsigned jobs_;
  Workers workers_;
  std::string options_;
  Report total_;
  Progress progress_;
};

}  // namespace

Command regress_command() {
  return {"regress", "Run random tests on the RTL controller, checked by a scoreboard",
          setup_parameters(
              "chosen at random for each seed",
              {{"--seeds", "SEEDS", "The seeds to run: 7, 1-100 or 1-10,42", Parameter::required},
               {"--jobs", "N", "Seeds to run in parallel; by default one per core"},
               {"--timeout", "SECONDS", "CPU time limit for each seed; by default 600"},
               kWaveParameter,
               kWaveControllerParameter,
               kEveryClockParameter,
               kReportParameter}),
          [](const Arguments& arguments) { return Regress(arguments).go(); }};
}

}  // namespace veriflash::bench
