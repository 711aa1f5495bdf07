#include "chip/split_bus.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash {
namespace {

constexpr std::size_t kAnswersKept = 64;

std::uint64_t pins_of_the_bus(const Instance& chip) {
  std::uint64_t pins = chip.model().handshake().strobes;
  for (const PinInfo& info : chip.family().pins) {
    if (info.pin.width > 1) pins |= info.pin.mask();
  }
  return pins;
}

}  // namespace

SplitBus::SplitBus(Instance& chip, std::shared_ptr<Answers> answers)
    : chip_(chip),
      shared_(std::move(answers)),
      name_(std::make_shared<const std::string>(chip.name())),
      shared_pins_(pins_of_the_bus(chip)),
      last_(chip.model().pins()) {
  chip.model().context().observers.push_back(this);
  chip.model().observe_pins();
}

SplitBus::~SplitBus() { std::erase(chip_.model().context().observers, this); }

void SplitBus::follow_host(Time at, const Pins& pins) {
  constexpr std::uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
  const Pins last = std::exchange(last_, pins);
  if (((last.level ^ pins.level) & shared_pins_) == 0 && last.bus == pins.bus &&
      last.bus_driven == pins.bus_driven) {
    return;
  }
  for (const std::uint64_t part : {static_cast<std::uint64_t>(at.ps()), pins.level & shared_pins_,
                                   std::uint64_t{pins.bus_driven} << 16 | pins.bus}) {
    history_ = (history_ + part) * kOddMultiplier;
  }
}

void SplitBus::on_instant(Time at, const Pins& pins, const Outputs& outputs) {
  follow_host(at, pins);
  if (outputs.driven == 0) reported_ = false;
  const auto valid = static_cast<std::uint16_t>(outputs.driven & ~outputs.invalid);
  if (valid == 0) return;

  for (auto other = shared_->rbegin(); other != shared_->rend() && other->at >= at; ++other) {
    if (other->at != at || other->history != history_ || other->chip == name_) continue;
    const unsigned lanes = (other->value ^ outputs.bus) & other->lanes & valid;
    if (lanes != 0 && !std::exchange(reported_, true)) report(*other, lanes);
  }
  if (shared_->size() == kAnswersKept) shared_->pop_front();
  shared_->push_back({at, name_, history_, valid, outputs.bus});
}

void SplitBus::report(const Answer& other, unsigned lanes) {
  Checker& checker = chip_.model().context().checker;
  checker.report(
      checker.id_of(CommonRule::chip_contention), other.at,
      format("two chips answer at once: {} drives the bus while this one does (lanes {})",
             *other.chip, hex(lanes)),
      {"they get the same strobes and data from the host, so they seem to share a bus; "
       "if each has data pins of its own, waive this rule"});
}

}  // namespace veriflash
