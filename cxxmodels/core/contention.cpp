#include "core/contention.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"

namespace veriflash {

Contention::Contention(Checker& checker, Time board_delay)
    : checker_(checker),
      rule_(std::ranges::find(checker.rules(), kBusContention.name, &RuleInfo::name) -
            checker.rules().begin()),
      board_delay_(board_delay) {
  if (rule_.index == checker.rules().size()) throw std::logic_error("no bus-contention rule");
}

void Contention::preview(const Pins& host, const Outputs& chip) {
  lanes_ = host.bus_driven & chip.driven;
  if (lanes_ != 0 && committed_lanes_ == 0 && other_chip_.empty() && find_other_chip) {
    other_chip_ = find_other_chip(host, chip);
  }
  if (chip.driven == 0) other_chip_reported_ = false;
}

void Contention::commit(Time now, const Driver& driver) {
  const bool is_new = committed_lanes_ == 0 || excused_;
  excused_ = lanes_ != 0 && driver.host_in_reset();
  if (lanes_ != 0 && is_new && !excused_) {
    other_chip_.empty() ? report_host(now, driver) : report_other_chip(now);
  }
  committed_lanes_ = lanes_;
  other_chip_.clear();
}

void Contention::report_host(Time now, const Driver& driver) {
  if (!is_checked()) return;
  std::string message =
      format("the host drives the bus while the chip does (lanes {})", hex(lanes_));
  std::vector<std::string> notes;
  if (std::string why = checker_.explain(rule_); !why.empty()) notes.push_back(std::move(why));
  const std::optional<TurnOff> off = driver.turn_off();
  if (!off) return checker_.report(rule_, now, std::move(message), std::move(notes));

  const Time since = off->float_at - off->length;
  const Time limit = off->length + board_delay_;
  message +=
      format(", {} after {}; at least {} required ({}{})", in_ns(now - since), off->cause,
             in_best_unit(limit), off->row, board_delay_ != Time() ? " and board_delay" : "");
  checker_.report_gap(rule_, since, now, limit, std::move(message), std::move(notes));
}

void Contention::report_other_chip(Time now) {
  if (std::exchange(other_chip_reported_, true)) return;
  checker_.report(
      checker_.id_of(CommonRule::chip_contention), now,
      format("two chips answer at once: {} drives the bus while this one does (lanes {})",
             other_chip_, hex(lanes_)));
}

}  // namespace veriflash
