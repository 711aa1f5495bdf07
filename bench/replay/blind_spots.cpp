#include "replay/blind_spots.hpp"

#include <algorithm>

#include "core/family.hpp"
#include "core/text.hpp"

namespace veriflash::replay {
namespace {

BlindSpot spot_for(const Family& family, std::string lacking, std::uint64_t pins,
                   std::string_view names) {
  BlindSpot spot{std::move(lacking)};
  for (std::size_t index = 0; index < family.rules.size(); ++index) {
    const RuleInfo& rule = family.rules[index];
    if ((rule.pins() & pins) != 0 || lists(names, rule.name)) spot.rules.push_back(index);
  }
  return spot;
}

}  // namespace

std::vector<BlindSpot> blind_spots(const Wiring& wiring, unsigned lanes) {
  const Family& family = *wiring.family;
  const auto has_lane = [&](Role side, unsigned lane) {
    return wiring.connection(wiring.connection(side).recorded() ? side : Role::bus)
        .bits[lane]
        .has_value();
  };
  constexpr unsigned kCommandLanes = 8;
  constexpr int kAnswerLane = 1;  // Of a serial bus

  std::vector<BlindSpot> spots;
  for (const Spelling& spelling : family.waves->spellings) {
    bool recorded = true;
    std::uint64_t pins = 0;
    if (spelling.lane >= 0) {
      recorded = has_lane(spelling.lane == kAnswerLane ? Role::answer : Role::host, spelling.lane);
    } else if (spelling.pin == family.bus_name) {
      pins = kBusPin.mask();
      for (unsigned lane = 0; lanes >= kCommandLanes && lane < kCommandLanes; ++lane) {
        recorded &= has_lane(Role::host, lane);
      }
    } else {
      recorded = wiring.connection(spelling.pin).recorded();
      const auto input = std::ranges::find(family.pins, spelling.pin, &PinInfo::name);
      pins = input != family.pins.end() ? input->pin.mask() : kReadyPin.mask();
    }
    if (!recorded)
      spots.push_back(spot_for(family, std::string(spelling.pin), pins, spelling.rules));
  }
  if (const Connection& enable = wiring.connection(Role::enable); !enable.recorded()) {
    spots.push_back(spot_for(family, enable.pin, kHostEnablePin.mask(), ""));
  }
  return spots;
}

BlindSpot blind_spot_after_gap(const Family& family) {
  return spot_for(family, "what happened during $dumpoff", 0, family.waves->rules_of_history);
}

}  // namespace veriflash::replay
