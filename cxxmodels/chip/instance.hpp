// One chip in one run: its model, the files around it, and the printing of its findings.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/family.hpp"
#include "core/model.hpp"
#include "report/report.hpp"

namespace veriflash {

class OperationLog;
class Recorder;
class SharedReport;

class Instance {
 public:
  /// `part` is the one that `setup.options.part` names. Loads the chip's state and its image.
  Instance(std::string name, PartFile part, const Setup& setup);
  ~Instance();

  const std::string& name() const { return name_; }
  const PartFile& part() const { return part_; }
  const Family& family() const { return family_; }
  Model& model() const { return *model_; }
  const Options& options() const { return model_->context().options; }
  const Geometry& geometry() const { return model_->context().geometry; }
  const Checker& checker() const { return model_->context().checker; }

  /// Takes the text of each finding, which ends in a newline. It starts as printing to stdout.
  std::function<void(const std::string&)> print;

  /// Whether the run should end with exit status 1, and whether it should end now.
  bool failed() const { return options().on_error != OnError::carry_on && checker().errors() > 0; }
  bool should_stop() const { return options().on_error == OnError::stop && failed(); }

  /// The last rule broken, and how many breaches there have been, for the debug signals.
  std::string_view last_rule() const { return last_rule_; }
  std::uint64_t breaches() const { return breaches_; }
  /// When that rule was broken, and when its gap began. The two are equal if it has no gap, or is
  /// only counted by now.
  Time last_time() const { return last_time_; }
  Time last_since() const { return last_since_; }

  /// Mutes a rule that a recorded wave cannot be held against, and says so in the report.
  void leave_unchecked(RuleId rule, const std::string& lacking);
  /// Only says so, for a rule of which a shell may still see some breaches.
  void list_as_unchecked(RuleId rule, const std::string& lacking);
  /// From now on, keeps what the HTML report draws. The option report=*.html does this too.
  void record();
  DeviceReport report() const;

  /// Judges the last instant and writes the files that the options ask for. Only the first call
  /// acts.
  void finish();
  /// Ends a run that did not happen: nothing is written.
  void abandon() { finished_ = true; }

  /// Called before the back door or a count is read, so that a shell can bring the chip up to date.
  std::function<void()> before_query;

 private:
  void on_breach(RuleId rule, const Finding* finding);
  void print_last_words();

  std::string name_;
  PartFile part_;
  const Family& family_;
  std::unique_ptr<Model> model_;
  std::unique_ptr<OperationLog> log_;
  std::unique_ptr<Recorder> recorder_;
  SharedReport* report_file_ = nullptr;
  std::vector<UncheckedRule> unchecked_;
  std::string_view last_rule_;
  Time last_time_;
  Time last_since_;
  std::uint64_t breaches_ = 0;
  bool finished_ = false;
};

std::vector<std::string> rule_names(const Family& family);

/// A finding as it is printed: one line, and its notes.
std::string finding_text(const std::string& instance, const Finding& finding);

}  // namespace veriflash
