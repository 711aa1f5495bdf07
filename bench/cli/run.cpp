// veriflash run

#include <algorithm>

#include "chip/instance.hpp"
#include "chip/report_file.hpp"
#include "cli/payload.hpp"
#include "cli/setup.hpp"
#include "cli/terminal.hpp"
#include "cli/timing_table.hpp"

namespace veriflash::bench {
namespace {

/// Enough for cache, plane and die operations to reach their full speed.
constexpr std::uint64_t kDefaultBlocks = 4;
constexpr std::uint64_t kMismatchesShown = Checker::kFindingsPerRule;

std::uint64_t parse_size(std::string_view text) {
  const std::string lower = lower_case(trim(text));
  const std::pair<std::string_view, int> units[] = {{"kib", 10}, {"mib", 20}, {"gib", 30},
                                                    {"k", 10},   {"m", 20},   {"g", 30}};
  for (const auto& [unit, shift] : units) {
    if (!lower.ends_with(unit)) continue;
    const std::uint64_t count = parse_number(trim(lower.substr(0, lower.size() - unit.size())));
    return std::min(count, UINT64_MAX >> shift) << shift;
  }
  return parse_number(text);
}

std::unique_ptr<Payload> choose_payload(const Arguments& arguments, const BenchSetup& setup) {
  const Geometry& geometry = setup.geometry;
  if (arguments.has("--image")) {
    if (arguments.has("--size")) fail("--size is for seeded data: an image has its own size");
    return image_payload(arguments.get("--image"), setup.chip.image_options, geometry);
  }
  std::uint64_t size = std::min(kDefaultBlocks * geometry.block_bytes(), geometry.main_bytes());
  if (arguments.has("--size")) size = arguments.parse("--size", parse_size);
  if (size == 0 || size > geometry.main_bytes()) {
    fail("--size: {} is not between 1 byte and the chip's {}", arguments.get("--size"),
         size_text(geometry.main_bytes()));
  }
  return seeded_payload(size, setup.chip.seed);
}

/// Erases, programs and reads back, each over the whole payload before the next begins, so that
/// a write that lands in the wrong place shows.
class Run {
 public:
  Run(BenchSetup& setup, const Payload& payload)
      : setup_(setup), payload_(payload), pieces_(pieces_of(payload, setup.geometry)) {
    for (const Extent& piece : pieces_) total_bytes_ += piece.size;
    setup.rig.record = wants_recording(setup.report);
    setup.rig.print = [this](const std::string& text) { say(text); };
    setup.rig.on_finish = [this](const Report& report) { report_ = report; };
    setup.rig.on_end = [this](Time time) { ended_ = time; };
  }

  ExitStatus go() {
    std::string failure;
    try {
      session_ = setup_.controller->open(setup_.part, setup_.rig);
      simulate();
    } catch (const Error&) {
      throw;
    } catch (const std::exception& error) {
      failure = error.what();
    }
    if (!failure.empty()) record("run-failed", failure);
    // A file that cannot be written must not cost the results of a long run.
    std::string unwritten;
    try {
      if (session_) session_->rig().finish();
    } catch (const Error& error) {
      unwritten = error.what();
    }
    progress_.clear();
    const ExitStatus status = summarize(failure);
    if (!setup_.report.empty()) write_report(setup_.report, full_report());
    if (!unwritten.empty()) throw Error(unwritten);
    return status;
  }

 private:
  void simulate() {
    std::vector<std::uint8_t> wanted;
    std::vector<std::uint8_t> got;
    const auto load = [&](const Extent& piece) {
      wanted.resize(piece.size);
      payload_.fill(piece.address, wanted);
    };
    phase("erasing", [&](const Extent& piece) { session_->erase(piece.address, piece.size); });
    program_time_ = phase("programming", [&](const Extent& piece) {
      load(piece);
      session_->program(piece.address, wanted);
    });
    read_time_ = phase("reading", [&](const Extent& piece) {
      load(piece);
      // A byte that the controller never delivers must not look right.
      got.resize(piece.size);
      std::ranges::transform(wanted, got.begin(), [](std::uint8_t byte) { return ~byte; });
      session_->read(piece.address, got);
      compare(piece.address, wanted, got);
    });
    limits_ = session_->limits();
    remarks_ = session_->remarks();
    if (payload_.drops_spare()) remarks_.emplace_back("the image's spare areas were left out");
  }

  template <class Work>
  Time phase(std::string_view label, Work work) {
    Rig& rig = session_->rig();
    const Time start = rig.time();
    std::uint64_t done = 0;
    for (const Extent& piece : pieces_) {
      rig.heartbeat = [=, this, &rig, before = rig.bytes_moved()] {
        if (interrupted()) throw std::runtime_error("interrupted");
        progress_.show(label, done + std::min(rig.bytes_moved() - before, piece.size), total_bytes_,
                       format("{:.1f} ms simulated", rig.time().ps() / 1e9));
      };
      rig.heartbeat();
      work(piece);
      done += piece.size;
    }
    rig.heartbeat = nullptr;
    return rig.time() - start;
  }

  void compare(std::uint64_t address, const std::vector<std::uint8_t>& wanted,
               const std::vector<std::uint8_t>& got) {
    if (wanted == got) return;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (wanted[i] == got[i] || ++mismatches_ > kMismatchesShown) continue;
      record("data-mismatch", format("address {} reads {}, but {} was written", hex(address + i),
                                     hex(got[i]), hex(wanted[i])));
    }
  }

  void record(const std::string& rule, const std::string& message) {
    own_findings_.push_back(
        {rule, Severity::error, session_ ? session_->rig().time() : ended_, message});
    say(finding_text("run", own_findings_.back()));
  }

  void say(const std::string& text) {
    progress_.clear();
    std::fputs(text.c_str(), stdout);
    std::fflush(stdout);
  }

  /// What only the run can know goes into the report too, or a CI job that reads it would pass.
  Report full_report() const {
    Report report = report_;
    if (report.devices.empty()) report.devices.push_back({"flash", setup_.part.name()});
    DeviceReport& device = report.devices.front();
    device.findings.insert(device.findings.end(), own_findings_.begin(), own_findings_.end());
    if (mismatches_ != 0) device.breaches.push_back({"data-mismatch", mismatches_});
    if (!own_findings_.empty() && own_findings_.back().rule == "run-failed") {
      device.breaches.push_back({"run-failed", 1});
    }
    device.failed |= !own_findings_.empty();
    return report;
  }

  Row rate_row(const char* name, Time time, double limit) const {
    const double rate = total_bytes_ * 1e6 / time.ps();
    return {name, in_ms(time), format("{:#.4g} MB/s", rate), format("{:#.4g} MB/s", limit),
            format("{:.1f}%", 100 * rate / limit)};
  }

  static std::string in_ms(Time time) { return format("{:.3f} ms", time.ps() / 1e9); }

  ExitStatus summarize(const std::string& failure) const {
    BreachRow sum;
    bool failed = false;
    print_line("{}\n", setup_.title());
    for (const Report report = full_report(); const DeviceReport& device : report.devices) {
      print_rules(device, session_ ? session_->rig().probed_words() : 0);
      sum.add(device.totals());
      failed |= device.failed;
    }
    print_line("");
    if (failure.empty()) {
      print_table("lrrrr", {{"", "Simulated", "Throughput", "Datasheet limit", "Reached"},
                            rate_row("Program", program_time_, limits_.program),
                            rate_row("Read", read_time_, limits_.read)});
      for (const std::string& remark : remarks_) print_line("{}", remark);
      print_line("");
    }
    std::uint64_t bytes = 0;
    for (const Extent& extent : payload_.extents()) bytes += extent.size;
    std::string outcome = format("{} written and read back equal", size_text(bytes));
    if (mismatches_ != 0) outcome = format("{} read back wrong", counted(mismatches_, "byte"));
    print_line("{}: {}; {}", verdict_word(failed, sum), failure.empty() ? outcome : failure,
               counts_text(sum));
    return failed ? kFailed : kClean;
  }

  BenchSetup& setup_;
  const Payload& payload_;
  std::vector<Extent> pieces_;
  std::uint64_t total_bytes_ = 0;
  Progress progress_;

  Report report_;
  std::vector<Finding> own_findings_;
  std::uint64_t mismatches_ = 0;
  Time ended_;
  Time program_time_;
  Time read_time_;
  RateLimits limits_;
  std::vector<std::string> remarks_;
  std::unique_ptr<Session> session_;  // Last, as its rig reports to the members above as it ends.
};

ExitStatus write_and_read(const Arguments& arguments) {
  BenchSetup setup(arguments);
  const std::unique_ptr<Payload> payload = choose_payload(arguments, setup);
  defer_interrupts();
  return Run(setup, *payload).go();
}

}  // namespace

Command run_command() {
  return {"run", "Write an image through the RTL controller, read it back and check every rule",
          setup_parameters(
              "one that runs the part at full speed",
              {{"--image", "FILE", "The image to write; by default random data"},
               {"--size", "BYTES", "How much random data, such as 64KiB; by default 4 blocks"},
               kWaveParameter,
               kWaveControllerParameter,
               kEveryClockParameter,
               kReportParameter}),
          write_and_read};
}

}  // namespace veriflash::bench
