#include "core/checker.hpp"

#include <algorithm>
#include <utility>

#include "core/finding_hook.hpp"
#include "core/text.hpp"

namespace veriflash {
namespace {

/// Below every slack, so that nothing is examined.
constexpr Time kNoAttention = Time::from_ps(INT64_MIN);

Time slack_of(const RuleInfo& rule, Time gap, Time limit) {
  return rule.kind == RuleKind::maximum ? limit - gap : gap - limit;
}

}  // namespace

Checker::Checker(std::span<const RuleInfo> rules, const Options& options)
    : rules_(rules),
      first_common_(rules.size() - kCommonRules.size()),
      tallies_(rules.size()),
      timing_off_(options.timing == TimingMode::off) {
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    tallies_[rule].waived = std::ranges::count(options.waive, rules[rule].name) > 0;
    refresh_attention(rule);
  }
}

void Checker::set_limit(RuleId rule, Time limit) {
  if (timing_off_) return;
  tallies_[rule.index].limit = limit;
  refresh_attention(rule);
}

void Checker::set_resolution(Time resolution) {
  resolution_ = resolution;
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) refresh_attention(rule);
}

void Checker::mute(RuleId rule, bool muted) {
  tallies_[rule.index].muted = muted;
  refresh_attention(rule);
}

void Checker::refresh_attention(RuleId rule) {
  Tally& tally = tallies_[rule.index];
  if (tally.limit == Time::never()) {
    tally.attention = kNoAttention;
  } else if (tally.worst == Time::never() || tally.muted) {
    tally.attention = Time::from_ps(INT64_MAX);
  } else {
    tally.attention =
        std::max(slack_of(rules_[rule.index], tally.worst, tally.worst_limit), resolution_);
  }
}

void Checker::examine(RuleId rule, Time since, Time now, Time limit, Time slack) {
  const RuleInfo& info = rules_[rule.index];
  Tally& tally = tallies_[rule.index];
  if (tally.muted) {
    --tally.count;
    return;
  }
  const Time gap = now - since;
  if (tally.worst == Time::never() || slack < slack_of(info, tally.worst, tally.worst_limit)) {
    tally.worst = gap;
    tally.worst_limit = limit;
    refresh_attention(rule);
  }
  if (slack >= resolution_) return;

  const bool undecidable = Time() - slack < resolution_;
  const Severity severity = undecidable ? Severity::undecidable : info.severity;
  const bool shown = count_breach(rule, severity);
  if (!is_worst(rule, slack) && !shown) return;

  const bool maximum = info.kind == RuleKind::maximum;
  std::string message =
      format("{} is {}, at {} {} {}", info.gap, in_ns(gap), maximum ? "most" : "least",
             in_best_unit(limit), maximum ? "allowed" : "required");
  if (undecidable) message += format("; the wave resolves only {}", in_best_unit(resolution_));
  std::string note = format("{} at {}", info.from.text, in_ns(since));
  if (const std::string more = explain ? explain(rule) : ""; !more.empty()) note += ", " + more;
  Finding finding{std::string(info.name), severity, now, std::move(message), {note}, since, limit};
  shown ? record(rule, std::move(finding)) : hold_back(rule, std::move(finding));
}

void Checker::report_gap(RuleId rule, Time since, Time now, Time limit, std::string message,
                         std::vector<std::string> notes) {
  const RuleInfo& info = rules_[rule.index];
  if (tallies_[rule.index].muted) return;
  const bool shown = count_breach(rule, info.severity);
  if (!is_worst(rule, now - since - limit) && !shown) return;
  Finding finding{std::string(info.name), info.severity, now,  std::move(message),
                  std::move(notes),       since,         limit};
  shown ? record(rule, std::move(finding)) : hold_back(rule, std::move(finding));
}

void Checker::report(RuleId rule, Time now, std::string message, std::vector<std::string> notes) {
  report_as(rules_[rule.index].severity, rule, now, std::move(message), std::move(notes));
}

void Checker::warn(RuleId rule, Time now, std::string message, std::vector<std::string> notes) {
  report_as(Severity::warning, rule, now, std::move(message), std::move(notes));
}

void Checker::report_as(Severity severity, RuleId rule, Time now, std::string message,
                        std::vector<std::string> notes) {
  const RuleInfo& info = rules_[rule.index];
  if (tallies_[rule.index].muted || (timing_off_ && info.kind != RuleKind::protocol)) return;
  if (!count_breach(rule, severity)) return;
  record(rule, {std::string(info.name), severity, now, std::move(message), std::move(notes)});
}

/// Counts a breach, and says whether it also gets a finding.
bool Checker::count_breach(RuleId rule, Severity severity) {
  Tally& tally = tallies_[rule.index];
  ++(severity == Severity::undecidable ? tally.undecidable : tally.violations);
  if (severity == Severity::error) ++tally.errors;
  if (tally.waived) return false;
  if (severity == Severity::error) ++errors_;
  if (severity == Severity::warning) ++warnings_;
  // Milder findings leave the last place free, so that they cannot hide a rule's first error.
  const bool may_be_error = rules_[rule.index].severity == Severity::error;
  const bool last_place_kept = may_be_error && tally.errors == 0;
  if (tally.findings < kFindingsPerRule - (last_place_kept ? 1 : 0)) return true;
  if (on_breach) on_breach(rule, nullptr);
  return false;
}

/// Whether no earlier breach had as little slack. One that was held back is then dropped.
bool Checker::is_worst(RuleId rule, Time slack) {
  Tally& tally = tallies_[rule.index];
  if (tally.waived || slack >= tally.worst_found) return false;
  tally.worst_found = slack;
  held_back_.erase(rule.index);
  return true;
}

void Checker::hold_back(RuleId rule, Finding finding) {
  if (on_worst) on_worst(finding);
  held_back_.emplace(rule.index, std::move(finding));
}

std::size_t Checker::add_worst_breaches() {
  for (auto& [rule, finding] : held_back_) {
    const Tally& tally = tallies_[rule];
    finding.notes.push_back(format("this is the worst of the rule's {} violations",
                                   tally.violations + tally.undecidable));
    findings_.push_back(std::move(finding));
  }
  return std::exchange(held_back_, {}).size();
}

void Checker::record(RuleId rule, Finding finding) {
  ++tallies_[rule.index].findings;
  if (finding_hook) finding_hook(rules_[rule.index], finding);
  findings_.push_back(std::move(finding));
  if (on_breach) on_breach(rule, &findings_.back());
}

}  // namespace veriflash
