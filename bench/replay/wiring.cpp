#include "replay/wiring.hpp"

#include <algorithm>

#include "core/family.hpp"
#include "core/text.hpp"

namespace veriflash::replay {
namespace {

bool continues(const std::optional<Tap>& upper, const std::optional<Tap>& lower, unsigned step) {
  return upper && lower && upper->signal != nullptr && upper->signal == lower->signal &&
         upper->bit == lower->bit + step && upper->inverted == lower->inverted;
}

std::string slice_text(const Tap& top, const Tap& bottom, std::string_view scope) {
  if (top.signal == nullptr) return top.inverted ? "1" : "0";
  const Signal& signal = *top.signal;
  std::string text =
      (top.inverted ? "~" : "") + (signal.scope == scope ? signal.name : signal.path());
  const bool whole = top.bit - bottom.bit + 1 == signal.width;
  if (whole && (signal.width > 1 || !signal.ranged)) return text;
  if (top.bit == bottom.bit) return format("{}[{}]", text, signal.index_of(top.bit));
  return format("{}[{}:{}]", text, signal.index_of(top.bit), signal.index_of(bottom.bit));
}

}  // namespace

bool Connection::recorded() const {
  return std::ranges::any_of(bits, [](const std::optional<Tap>& tap) { return tap.has_value(); });
}

std::vector<const Signal*> Connection::signals() const {
  std::vector<const Signal*> all;
  for (auto tap = bits.rbegin(); tap != bits.rend(); ++tap) {
    const Signal* signal = tap->value_or(Tap()).signal;
    if (signal != nullptr && std::ranges::count(all, signal) == 0) all.push_back(signal);
  }
  return all;
}

std::string Connection::text(std::string_view scope) const {
  std::size_t end = bits.size();
  while (end > 0 && !bits[end - 1]) --end;
  // One enable may serve all lanes.
  while (role == Role::enable && end > 1 && continues(bits[end - 1], bits[0], 0)) --end;
  std::vector<std::string> pieces;
  while (end > 0) {
    const std::optional<Tap>& top = bits[--end];
    while (end > 0 && continues(bits[end], bits[end - 1], 1)) --end;
    const std::optional<Tap>& bottom = bits[end];
    pieces.push_back(top && bottom ? slice_text(*top, *bottom, scope) : "none");
  }
  return pieces.empty() ? "none" : join(pieces, ",");
}

const Connection& Wiring::connection(std::string_view pin) const {
  return connections.at(std::ranges::find(connections, pin, &Connection::pin) -
                        connections.begin());
}

const Connection& Wiring::connection(Role role) const {
  return connections.at(std::ranges::find(connections, role, &Connection::role) -
                        connections.begin());
}

const Signal* Wiring::debug_signal(std::string_view name) const {
  const auto found = std::ranges::find(debug, name, &Signal::name);
  return found == debug.end() ? nullptr : *found;
}

Wiring blank_wiring(const Family& family) {
  Wiring wiring{&family};
  const auto add = [&](std::string pin, Role role, unsigned width) {
    wiring.connections.push_back({std::move(pin), role, std::vector<std::optional<Tap>>(width)});
  };
  for (const PinInfo& pin : family.pins) add(std::string(pin.name), Role::input, pin.pin.width);
  const std::string bus(family.bus_name);
  const unsigned lanes = family.waves->lanes;
  add(bus, Role::bus, lanes);
  add(bus + "_i", Role::host, lanes);
  add(bus + "_host_oe", Role::enable, lanes);
  add(bus + "_o", Role::answer, lanes);
  add(std::string(family.ready_name), Role::ready, family.ready_name.empty() ? 0 : 1);
  return wiring;
}

}  // namespace veriflash::replay
