// Turns the changes of a wave's signals into the levels on a chip's pins.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "replay/wiring.hpp"

namespace veriflash::replay {

class PinLevels {
 public:
  explicit PinLevels(const Wiring& wiring);

  /// The nets that `change` wants.
  const std::vector<std::uint32_t>& nets() const { return nets_; }
  void change(std::uint32_t net, const Value& value);
  /// Makes all that is recorded unknown, as before the first change.
  void forget() { groups_ = blank_; }

  /// What the host does. Where its enable is not recorded, that is all there is on the bus.
  Pins host() const;
  /// The bus, as the chip drives it.
  const Value& answer() const { return groups_[answer_]; }
  /// The ready pin is open drain, so it is high when it floats.
  bool ready() const { return (groups_[kReady].high | groups_[kReady].floating) != 0; }
  /// A shell's dbg_busy.
  bool busy() const { return groups_[kBusy].high != 0; }

 private:
  enum Group : std::uint8_t { kInputs, kBus, kHost, kEnable, kAnswer, kReady, kBusy, kGroups };

  /// Copies a run of bits from a net to a group.
  struct Route {
    Group group;
    unsigned from;
    unsigned to;
    std::uint64_t mask;  ///< In the group.
    bool inverted;
  };

  void connect(const Tap& tap, Group group, unsigned to);

  std::vector<std::uint32_t> nets_;
  std::vector<std::vector<Route>> routes_;  ///< By net.
  std::array<Value, kGroups> blank_{};
  std::array<Value, kGroups> groups_{};
  Group host_;
  Group answer_;
  bool has_enable_;
};

}  // namespace veriflash::replay
