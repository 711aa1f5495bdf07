#include "hdl/neighbours.hpp"

#include <algorithm>

#include "hdl/registry.hpp"

namespace veriflash::hdl {
namespace {

bool are_neighbours(const Slot& slot, const Slot& other) {
  return other.context == slot.context && other.path != slot.path && !other.closed &&
         other.is_split() == slot.is_split();
}

/// Whether the outputs of `other`, on the same wires, would give what an inout shell sees on the
/// lanes that it drives itself.
bool explains(const Outputs& other, const Pins& seen, const Outputs& own, Nets nets) {
  const unsigned lanes = seen.bus_driven & own.driven;
  const unsigned differs_from_own = other.invalid | (other.bus ^ own.bus);
  unsigned gives_level = ~(other.bus ^ seen.bus);
  if (nets != Nets::two_state) gives_level &= ~other.invalid;
  const unsigned explained =
      other.driven & ((seen.bus_unknown & differs_from_own) | (~seen.bus_unknown & gives_level));
  return (lanes & ~explained) == 0;
}

std::string other_driver(const Slot& slot, const Pins& seen, const Outputs& own) {
  const Nets nets = slot.instance().model().context().nets;
  for (const Slot* other : slot.thread->slots) {
    if (are_neighbours(slot, *other) && explains(other->answer().outputs(), seen, own, nets)) {
      return other->instance().name();
    }
  }
  return "";
}

void join_split_bus(Slot& slot) {
  std::shared_ptr<SplitBus::Answers> answers;
  for (const Slot* other : slot.thread->slots) {
    if (!are_neighbours(slot, *other)) continue;
    if (&other->instance().family() != &slot.instance().family()) continue;
    if (other->split_bus) answers = other->split_bus->answers();
    if (!answers) answers = std::make_shared<SplitBus::Answers>();
  }
  if (answers) slot.split_bus = std::make_unique<SplitBus>(slot.instance(), answers);
}

}  // namespace

void meet_neighbours(Slot& slot) {
  if (slot.is_split()) return join_split_bus(slot);
  slot.instance().model().contention().find_other_chip =
      [&slot](const Pins& seen, const Outputs& own) { return other_driver(slot, seen, own); };
}

}  // namespace veriflash::hdl
