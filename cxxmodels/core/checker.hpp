// Holds a host against a family's rules: measures gaps, counts, and turns breaches into findings.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "core/common_rules.hpp"
#include "core/options.hpp"

namespace veriflash {

/// Any family's `enum class Rule`, whose values index its table.
struct RuleId {
  template <typename Enum>
  constexpr RuleId(Enum rule) : index(static_cast<std::size_t>(rule)) {}  // NOLINT: implicit

  std::size_t index;
};

/// What a run showed about one rule.
struct Tally {
  Time limit = Time::never();        ///< Never, for a rule that does not apply to this part.
  Time attention = Time::never();    ///< A slack below this needs a closer look.
  std::uint64_t count = 0;           ///< Gaps measured.
  Time worst = Time::never();        ///< The gap with the least slack.
  Time worst_limit = Time::never();  ///< The limit that it was held against.
  std::uint64_t violations = 0;      ///< Errors and warnings, waived or not.
  std::uint64_t errors = 0;          ///< Those of them that were errors.
  std::uint64_t undecidable = 0;
  std::uint64_t findings = 0;        ///< The breaches that were kept and printed.
  Time worst_found = Time::never();  ///< The least slack of those, and of one that is held back.
  bool waived = false;
  bool muted = false;
};

class Checker {
 public:
  static constexpr std::uint64_t kFindingsPerRule = 10;

  Checker(std::span<const RuleInfo> rules, const Options& options);

  RuleId id_of(CommonRule rule) const { return first_common_ + static_cast<std::size_t>(rule); }

  /// Makes a timing rule apply. With timing=off it stays silent and out of the report.
  void set_limit(RuleId rule, Time limit);

  /// Measures a gap that has a minimum. A `since` of Time::never() means that the first event has
  /// not happened, and measures nothing.
  void require(RuleId rule, Time since, Time now) {
    require(rule, since, now, tallies_[rule.index].limit);
  }
  /// The same, where this cycle has a limit of its own.
  void require(RuleId rule, Time since, Time now, Time limit) {
    if (since <= now) measure(rule, since, now, limit, now - since - limit);
  }
  /// Measures a minimum between two events that have both happened, perhaps in the wrong order:
  /// the gap is then negative.
  void require_order(RuleId rule, Time first, Time second) {
    require_order(rule, first, second, tallies_[rule.index].limit);
  }
  void require_order(RuleId rule, Time first, Time second, Time limit) {
    measure(rule, first, second, limit, second - first - limit);
  }
  /// Measures a gap that has a maximum.
  void require_within(RuleId rule, Time since, Time now) {
    const Time limit = tallies_[rule.index].limit;
    if (since <= now) measure(rule, since, now, limit, limit - (now - since));
  }

  /// Reports a broken rule. The message names the cause, with no full stop.
  [[gnu::cold]] void report(RuleId rule, Time now, std::string message,
                            std::vector<std::string> notes = {});
  /// The same for a protocol rule that was broken by a gap shorter than `limit`.
  [[gnu::cold]] void report_gap(RuleId rule, Time since, Time now, Time limit, std::string message,
                                std::vector<std::string> notes);
  /// The same as a warning, for a milder case of a rule that is otherwise an error.
  [[gnu::cold]] void warn(RuleId rule, Time now, std::string message,
                          std::vector<std::string> notes = {});

  /// At the end of a run, adds the worst breach of each rule to `findings()`, if it came after the
  /// rule's first ten. Gives how many it added.
  std::size_t add_worst_breaches();

  // For recorded waves.
  /// Margins smaller than `resolution` are undecidable.
  void set_resolution(Time resolution);
  /// A muted rule is neither measured nor reported.
  void mute(RuleId rule, bool muted = true);

  std::span<const RuleInfo> rules() const { return rules_; }
  const Tally& tally(RuleId rule) const { return tallies_[rule.index]; }
  const std::vector<Finding>& findings() const { return findings_; }
  /// Findings that were not waived, those beyond the first ten included.
  std::uint64_t errors() const { return errors_; }
  std::uint64_t warnings() const { return warnings_; }

  /// Adds to the note of a timing finding: "WE# rose at 992.500 ns, <this>". May give "".
  std::function<std::string(RuleId)> explain;
  /// Hears of every breach that is not waived. Beyond a rule's first ten, `finding` is null.
  std::function<void(RuleId, const Finding* finding)> on_breach;
  /// Hears of a breach beyond the first ten that is its rule's worst so far.
  std::function<void(const Finding& finding)> on_worst;

 private:
  void measure(RuleId rule, Time since, Time now, Time limit, Time slack) {
    Tally& tally = tallies_[rule.index];
    ++tally.count;
    if (slack < tally.attention) [[unlikely]] {
      examine(rule, since, now, limit, slack);
    }
  }
  [[gnu::cold]] void examine(RuleId rule, Time since, Time now, Time limit, Time slack);
  void refresh_attention(RuleId rule);
  void report_as(Severity severity, RuleId rule, Time now, std::string message,
                 std::vector<std::string> notes);
  bool count_breach(RuleId rule, Severity severity);
  bool is_worst(RuleId rule, Time slack);
  void record(RuleId rule, Finding finding);
  void hold_back(RuleId rule, Finding finding);

  std::span<const RuleInfo> rules_;
  std::size_t first_common_;
  std::vector<Tally> tallies_;
  std::vector<Finding> findings_;
  std::map<std::size_t, Finding> held_back_;  ///< By rule.
  bool timing_off_;
  Time resolution_;
  std::uint64_t errors_ = 0;
  std::uint64_t warnings_ = 0;
};

}  // namespace veriflash
