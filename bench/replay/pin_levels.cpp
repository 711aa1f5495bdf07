#include "replay/pin_levels.hpp"

#include <algorithm>
#include <bit>

namespace veriflash::replay {

PinLevels::PinLevels(const Wiring& wiring)
    : host_(wiring.connection(Role::host).recorded() ? kHost : kBus),
      answer_(wiring.connection(Role::answer).recorded() ? kAnswer : kBus),
      has_enable_(wiring.connection(Role::enable).recorded()) {
  // Pins that the wave lacks are idle, but a chip without a select is selected.
  const Family& family = *wiring.family;
  blank_[kInputs].high = family.idle.level & ~family.pins[1].pin.mask();
  blank_[kBus].floating = blank_[kHost].floating = blank_[kAnswer].floating = UINT64_MAX;
  // The upper byte of a wide bus carries no command, so a wave may well leave it out.
  constexpr std::uint64_t kUpperByte = 0xFF00;
  blank_[host_].floating &= ~kUpperByte;

  for (const PinInfo& pin : family.pins) {
    const Connection& connection = wiring.connection(pin.name);
    for (unsigned bit = 0; bit < connection.bits.size(); ++bit) {
      if (const auto& tap = connection.bits[bit]) connect(*tap, kInputs, pin.pin.shift + bit);
    }
  }
  constexpr std::pair<Role, Group> kGroupOf[] = {{Role::bus, kBus},
                                                 {Role::host, kHost},
                                                 {Role::enable, kEnable},
                                                 {Role::answer, kAnswer},
                                                 {Role::ready, kReady}};
  for (const auto& [role, group] : kGroupOf) {
    const Connection& connection = wiring.connection(role);
    if (group == kBus && host_ != kBus && answer_ != kBus) continue;
    for (unsigned bit = 0; bit < connection.bits.size(); ++bit) {
      if (const auto& tap = connection.bits[bit]) connect(*tap, group, bit);
    }
  }
  if (wiring.is_shell()) connect({wiring.debug_signal("dbg_busy")}, kBusy, 0);
  forget();
}

void PinLevels::connect(const Tap& tap, Group group, unsigned to) {
  const std::uint64_t mask = std::uint64_t{1} << to;
  Value& blank = blank_[group];
  blank.high &= ~mask;
  blank.floating &= ~mask;
  if (tap.signal == nullptr) {
    if (tap.inverted) blank.high |= mask;
    return;
  }
  blank.unknown |= mask;

  const std::uint32_t net = tap.signal->net;
  if (routes_.size() <= net) routes_.resize(net + 1);
  std::vector<Route>& routes = routes_[net];
  if (routes.empty()) nets_.push_back(net);
  const auto run = std::ranges::find_if(routes, [&](const Route& route) {
    return route.group == group && route.inverted == tap.inverted && route.from <= tap.bit &&
           route.to + (tap.bit - route.from) == to;
  });
  if (run != routes.end()) {
    run->mask |= mask;
  } else {
    routes.push_back({group, tap.bit, to, mask, tap.inverted});
  }
}

void PinLevels::change(std::uint32_t net, const Value& value) {
  for (const Route& route : routes_[net]) {
    const auto put = [&route](std::uint64_t& into, std::uint64_t bits) {
      into = (into & ~route.mask) | (bits >> route.from << route.to & route.mask);
    };
    Value& group = groups_[route.group];
    put(group.high, route.inverted ? ~(value.high | value.unknown | value.floating) : value.high);
    put(group.unknown, value.unknown);
    put(group.floating, value.floating);
  }
}

Pins PinLevels::host() const {
  const Value& inputs = groups_[kInputs];
  const Value& bus = groups_[host_];
  const Value& enable = groups_[kEnable];
  std::uint64_t driven = ~bus.floating;
  std::uint64_t unknown = bus.unknown;
  if (has_enable_) {
    driven = enable.high | enable.unknown;
    unknown |= bus.floating | enable.unknown;
  }
  return {inputs.high, inputs.unknown | inputs.floating,
          static_cast<std::uint16_t>(bus.high & driven), static_cast<std::uint16_t>(driven),
          static_cast<std::uint16_t>(unknown & driven)};
}

}  // namespace veriflash::replay
