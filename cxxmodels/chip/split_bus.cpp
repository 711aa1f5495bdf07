#include "chip/split_bus.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash {

SplitBus::SplitBus(Instance& chip, std::shared_ptr<Answers> answers)
    : chip_(chip), shared_(std::move(answers)), last_(chip.model().pins()) {
  chip.model().context().observers.push_back(this);
  chip.model().set_watched(true);
}

SplitBus::~SplitBus() { std::erase(chip_.model().context().observers, this); }

void SplitBus::follow_host(Time at, const Pins& pins) {
  constexpr std::uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
  const std::uint64_t strobes = chip_.model().handshake().strobes;
  const auto shared = [strobes](const Pins& p) {
    return (p.level & strobes) << 32 | std::uint64_t{p.bus_driven} << 16 | p.bus;
  };
  if (shared(std::exchange(last_, pins)) == shared(pins)) return;
  history_ = ((history_ + at.ps()) * kOddMultiplier + shared(pins)) * kOddMultiplier;
}

void SplitBus::on_instant(Time at, const Pins& pins, const Outputs& outputs) {
  follow_host(at, pins);
  if (outputs.driven == 0) reported_ = false;
  const auto valid = static_cast<std::uint16_t>(outputs.driven & ~outputs.invalid);
  if (valid == 0 || at < shared_->at) return;
  if (std::exchange(shared_->at, at) != at) shared_->answers.clear();

  for (const Answers::Answer& other : shared_->answers) {
    const unsigned lanes = (other.value ^ outputs.bus) & other.lanes & valid;
    if (lanes == 0 || other.history != history_ || other.chip == chip_.name()) continue;
    if (std::exchange(reported_, true)) break;
    Checker& checker = chip_.model().context().checker;
    checker.report(
        checker.id_of(CommonRule::chip_contention), at,
        format("two chips answer at once: {} drives the bus while this one does (lanes {})",
               other.chip, hex(lanes)),
        {"they get the same strobes and data from the host, so they seem to share a bus; if each "
         "has data pins of its own, waive this rule"});
  }
  shared_->answers.push_back({chip_.name(), history_, valid, outputs.bus});
}

}  // namespace veriflash
