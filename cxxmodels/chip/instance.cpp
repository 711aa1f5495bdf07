#include "chip/instance.hpp"

#include <algorithm>
#include <cstdio>
#include <utility>

#include "chip/catalog.hpp"
#include "chip/report_file.hpp"
#include "core/file_clashes.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "image/image.hpp"
#include "image/state.hpp"
#include "report/operation_log.hpp"
#include "report/recorder.hpp"
#include "report/shared_file.hpp"

namespace veriflash {
namespace {

/// A rule of any family is accepted, so that one plusarg can serve a mixed design.
void check_waivers(const Options& options, const Family& own) {
  const auto has_rule = [](const Family* family, const std::string& name) {
    return std::ranges::count(family->rules, name, &RuleInfo::name) > 0;
  };
  for (const std::string& name : options.waive) {
    if (std::ranges::any_of(families(), [&](const Family* f) { return has_rule(f, name); })) {
      continue;
    }
    fail("option waive: unknown rule {}; did you mean '{}'?", quoted(name),
         nearest(name, rule_names(own)));
  }
}

void print_to_stdout(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

}  // namespace

std::vector<std::string> rule_names(const Family& family) {
  std::vector<std::string> names;
  for (const RuleInfo& rule : family.rules) names.emplace_back(rule.name);
  return names;
}

std::string finding_text(const std::string& instance, const Finding& finding) {
  std::string text = format("veriflash: {}: {}: {}: {}: {}\n", name_of(finding.severity), instance,
                            in_ns(finding.time), finding.rule, finding.message);
  for (const std::string& note : finding.notes) text += format("  note: {}\n", note);
  return text;
}

Instance::Instance(std::string name, PartFile part, const Setup& setup)
    : print(print_to_stdout),
      name_(std::move(name)),
      part_(std::move(part)),
      family_(family_of(part_)),
      model_(family_.make(part_, setup)) {
  part_.refuse_unknown_keys();
  check_waivers(options(), family_);
  require_distinct(options());
  if (!options().report.empty()) require_report_path(options().report);
  if (!options().save_state.empty()) require_writable(options().save_state);

  if (!options().load_state.empty()) load_state(*model_, part_.name(), options().load_state);
  model_->back_door().faults_changed();
  if (!options().image.empty()) load_image(*model_, options().image, options().image_options);

  // Files are opened for writing last, when nothing can be refused any more.
  if (!options().log.empty()) {
    log_ = std::make_unique<OperationLog>(options().log, name_);
    model_->context().observers.push_back(log_.get());
  }
  if (!options().report.empty()) report_file_ = &shared_writer<SharedReport>(options().report);
  if (wants_recording(options().report)) record();
  model_->context().checker.on_breach = [this](RuleId rule, const Finding* finding) {
    on_breach(rule, finding);
  };
  model_->context().checker.on_worst = [this](const Finding& finding) {
    for (Observer* observer : model_->context().observers) observer->on_worst(finding);
  };
  if (options().on_error == OnError::stop) model_->commit_promptly();
}

Instance::~Instance() = default;

void Instance::on_breach(RuleId rule, const Finding* finding) {
  last_rule_ = family_.rules[rule.index].name;
  ++breaches_;
  last_time_ = finding ? finding->time : model_->now();
  last_since_ = finding && finding->since != Time::never() ? finding->since : last_time_;
  if (!finding) return;
  std::string text = finding_text(name_, *finding);
  if (checker().tally(rule).findings == Checker::kFindingsPerRule) {
    text += "  note: from here on this rule is only counted\n";
  }
  print(text);
  for (Observer* observer : model_->context().observers) observer->on_finding(*finding);
}

void Instance::leave_unchecked(RuleId rule, const std::string& lacking) {
  model_->context().checker.mute(rule);
  list_as_unchecked(rule, lacking);
}

void Instance::list_as_unchecked(RuleId rule, const std::string& lacking) {
  const std::string name(family_.rules[rule.index].name);
  if (std::ranges::count(unchecked_, name, &UncheckedRule::rule) != 0) return;
  unchecked_.push_back({name, lacking});
}

void Instance::record() {
  if (!recorder_) recorder_ = std::make_unique<Recorder>(family_, *model_);
}

DeviceReport Instance::report() const {
  DeviceReport report = summarize(checker());
  report.instance = name_;
  report.part = part_.name();
  report.failed = failed();
  report.unchecked = unchecked_;
  report.cycles = model_->context().traffic.cycles();
  const Capture& capture = model_->capture();
  const bool timed = options().timing != TimingMode::off;
  if (timed) report.capture = {capture.counts(), capture.narrowest()};
  if (timed && !capture.in_use()) {
    for (const RuleInfo& rule : kCommonRules) {
      if (!is_capture_rule(rule.name)) continue;
      report.unchecked.push_back(
          {std::string(rule.name), "the option sample or a call of sample()"});
    }
  }
  if (recorder_) report.recording = std::make_shared<Recording>(recorder_->recording());
  return report;
}

/// The findings and hints that only the whole run gives.
void Instance::print_last_words() {
  const std::size_t added = model_->context().checker.add_worst_breaches();
  for (const Finding& finding : std::span(checker().findings()).last(added)) {
    print(finding_text(name_, finding));
  }
  const auto hint = [this](std::string_view text) {
    print(format("veriflash: hint: {}: {}\n", name_, text));
  };
  if (!model_->capture().in_use() && options().timing != TimingMode::off) {
    if (const std::string late = model_->capture().rise_hint(); !late.empty()) hint(late);
  }
  for (const std::string& remark : remarks_on(part_)) hint(remark);
  if (model_->context().faults.hang_pending()) {
    hint(
        "the option hang did nothing, since the operation that it names never made this chip busy");
  }
}

void Instance::finish() {
  if (std::exchange(finished_, true)) return;
  model_->finish();
  print_last_words();
  // One file that cannot be written must not cost the others.
  std::vector<std::string> problems;
  const auto attempt = [&](auto write) {
    try {
      write();
    } catch (const Error& error) {
      problems.emplace_back(error.what());
    }
  };
  if (!options().save_state.empty()) {
    attempt([&] { save_state(*model_, part_.name(), options().save_state); });
  }
  if (report_file_) attempt([&] { report_file_->add(options().report, report()); });
  if (log_) attempt([&] { log_->flush(); });
  if (!problems.empty()) throw Error(join(problems, "; "));
}

}  // namespace veriflash
