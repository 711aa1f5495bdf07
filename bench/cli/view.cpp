// veriflash view

#include <algorithm>
#include <optional>
#include <utility>

#include "chip/instance.hpp"
#include "cli/check.hpp"
#include "cli/gtkwave.hpp"
#include "cli/save_file.hpp"
#include "core/family.hpp"

namespace veriflash::bench {
namespace {

using replay::Signal;

// The least time in the window: a few bus cycles around a gap, or a whole command.
constexpr Time kSpanAroundGap = 300_ns, kSpanAroundCommand = 1500_ns;
/// A shell's debug signals follow a finding at its next step, which is at most a clock later.
constexpr Time kLongestDebugLag = 1_us;

/// What can be seen without a model: the first time that the chip is selected, and the first
/// finding in a shell's debug signals.
class Landmarks : public replay::WaveListener {
 public:
  explicit Landmarks(const replay::Wiring& wiring)
      : family_(*wiring.family),
        select_(wiring.connection(family_.waves->select).bits.at(0)),
        count_(wiring.debug_signal("dbg_findings")),
        rule_(wiring.debug_signal("dbg_rule")),
        time_(wiring.debug_signal("dbg_time_ps")),
        since_(wiring.debug_signal("dbg_since_ps")) {}

  void read(replay::WaveReader& wave) {
    std::vector<std::uint32_t> nets;
    for (const Signal* signal :
         {select_ ? select_->signal : nullptr, count_, rule_, time_, since_}) {
      if (signal != nullptr) nets.push_back(signal->net);
    }
    wave.read(nets, *this);
  }

  bool on_time(Time now) override {
    now_ = now;
    return count_ != nullptr ? !seen_at_ : !first_select_;
  }

  void on_change(std::uint32_t net, const replay::Value& value, std::string_view digits) override {
    const auto is = [&](const Signal* signal) { return signal != nullptr && signal->net == net; };
    const auto as_time = [&] { return Time::from_ps(static_cast<std::int64_t>(value.high)); };
    if (select_ && is(select_->signal)) {
      const bool high = ((value.high >> select_->bit & 1) != 0) != select_->inverted;
      if (std::exchange(deselected_, high) && !high && !first_select_) first_select_ = now_;
    }
    if (is(count_) && value.high != 0) seen_at_ = now_;
    if (is(rule_)) finding_.rule = rule_spelt_by(digits);
    if (is(time_)) finding_.time = as_time();
    if (is(since_)) finding_.since = as_time();
  }

  Time first_select() const { return first_select_.value_or(Time()); }

  std::optional<Finding> first_finding() const {
    if (!seen_at_) return std::nullopt;
    Finding finding = finding_;
    // The shell's picoseconds are not the wave's if the testbench dumps with a time of its own.
    if (finding.time > *seen_at_ || finding.time < *seen_at_ - kLongestDebugLag) {
      finding.time = finding.since = *seen_at_;
    }
    if (finding.since < Time() || finding.since == finding.time) finding.since = Time::never();
    return finding;
  }

 private:
  /// Only a name that the family knows is believed.
  std::string rule_spelt_by(std::string_view digits) const {
    digits.remove_prefix(std::min(digits.find('1'), digits.size()));
    for (const RuleInfo& rule : family_.rules) {
      std::string bits;
      for (const char c : rule.name) bits += format("{:08b}", static_cast<unsigned char>(c));
      if (bits.substr(bits.find('1')) == digits) return std::string(rule.name);
    }
    return "finding";
  }

  const Family& family_;
  std::optional<replay::Tap> select_;
  const Signal* count_;
  const Signal* rule_;
  const Signal* time_;
  const Signal* since_;

  Time now_;
  bool deselected_ = false;
  std::optional<Time> first_select_;
  std::optional<Time> seen_at_;
  Finding finding_{"finding"};
};

Focus focus_on(const Finding& finding, const Family& family) {
  const auto rule = std::ranges::find(family.rules, finding.rule, &RuleInfo::name);
  if (finding.since == Time::never() || rule == family.rules.end()) {
    return {finding.time, {{finding.rule, finding.time}}, kSpanAroundCommand};
  }
  // The gap gets room for the names of its two markers.
  const Time gap = std::max(finding.time - finding.since, finding.since - finding.time);
  return {finding.time,
          {{std::string(rule->from.text), finding.since},
           {format("{}: {}", finding.rule, rule->to.text), finding.time}},
          std::clamp(gap * 9, kSpanAroundGap / 10, kSpanAroundGap)};
}

/// A wave that is cut short is still worth a look, so damage is only mentioned.
void mention_damage(const std::string& cause) {
  if (!cause.empty()) print_line("Not all of the wave was checked: {}", cause);
}

std::optional<Finding> replay_to_first_finding(OpenWave& open) {
  open.request.options.on_error = OnError::stop;
  const replay::Outcome outcome = replay::replay(*open.wave, open.wiring, open.request);
  const std::vector<Finding>& findings = outcome.report.findings;
  if (findings.empty()) {
    mention_damage(outcome.failure);
    return std::nullopt;
  }
  return *std::ranges::min_element(findings, {}, &Finding::time);
}

Focus choose_focus(OpenWave& open) {
  const bool replayed = !open.request.options.part.empty();
  const Family& family = *open.wiring.family;
  if (const auto finding = replayed ? replay_to_first_finding(open) : std::nullopt) {
    std::fputs(finding_text(open.wiring.scope, *finding).c_str(), stdout);
    return focus_on(*finding, family);
  }
  Landmarks landmarks(open.wiring);
  try {
    landmarks.read(*open.wave);
  } catch (const Error& error) {
    if (!replayed) mention_damage(error.what());
  }
  if (const auto finding = replayed ? std::nullopt : landmarks.first_finding()) {
    print_line("The first finding of {} is {} at {}.", open.wiring.scope, finding->rule,
               in_ns(finding->time));
    return focus_on(*finding, family);
  }
  print_line("{} The view starts at {}.",
             replayed || open.wiring.is_shell()
                 ? "There is no finding."
                 : "Nothing was checked: give --part to go to the first finding.",
             in_ns(landmarks.first_select()));
  return {landmarks.first_select(), {}, kSpanAroundCommand};
}

ExitStatus view_wave(const Arguments& arguments) {
  OpenWave open(arguments);
  if (open.request.options.tick != Time()) {
    fail("view cannot take the option tick, as GTKWave shows the wave's own times");
  }
  const GtkWave gtkwave;
  const Focus focus = choose_focus(open);
  gtkwave.show(arguments.get("WAVE"),
               save_file_for(open.wiring, open.wave->signals(), focus, open.wave->unit_fs()));
  return kClean;
}

}  // namespace

Command view_command() {
  return {"view", "Open a waveform in GTKWave, at its first finding",
          wave_parameters(Parameter::optional), view_wave};
}

}  // namespace veriflash::bench
