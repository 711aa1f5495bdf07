// Which signals of a wave are a chip's pins.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/family.hpp"
#include "replay/wave_reader.hpp"

namespace veriflash::replay {

/// One bit of a signal, or a constant.
struct Tap {
  const Signal* signal = nullptr;  ///< Null for a constant, which is 1 if `inverted`.
  unsigned bit = 0;                ///< From the right.
  bool inverted = false;
};

enum class Role {
  input,   ///< One of `Family::pins`.
  bus,     ///< The resolved bus: "io".
  host,    ///< The host's value: "io_i".
  enable,  ///< The host's enable: "io_host_oe".
  answer,  ///< The chip's value: "io_o".
  ready,
};

struct Connection {
  std::string pin;  ///< As the split shell names it.
  Role role = Role::input;
  std::vector<std::optional<Tap>> bits;  ///< The lowest first; nothing where the wave lacks one.

  bool recorded() const;
  /// Each signal once, the highest bit's first.
  std::vector<const Signal*> signals() const;
  /// As --pin takes it: "tb.io", "tb.addr[25:1]", "tb.d3,tb.d2,tb.d1,tb.d0". Signals of `scope`
  /// are given without it.
  std::string text(std::string_view scope = {}) const;
};

/// It points into the signals that it was made from.
struct Wiring {
  const Family* family = nullptr;
  std::string scope;
  std::vector<Connection> connections;  ///< Every pin of the family, recorded or not.
  std::vector<const Signal*> debug;     ///< The dbg_* signals, if the scope is a veriflash shell.
  std::vector<std::string> remarks;     ///< What the user should know about the choice.

  const Connection& connection(std::string_view pin) const;
  /// For any role but `input`.
  const Connection& connection(Role role) const;
  bool is_shell() const { return !debug.empty(); }
  const Signal* debug_signal(std::string_view name) const;
};

/// The family's pins, none of them connected.
Wiring blank_wiring(const Family& family);

struct PinRequest {
  const Family* family = nullptr;  ///< Null: the one that the pins fit.
  std::string scope;               ///< --scope: a whole path, or its end.
  std::vector<std::string> pins;   ///< --pin: "ce_n=tb.sel[1]".
};

/// Throws Error, with the candidates and the option to give, if it is unsure or a pin that it
/// cannot do without is missing.
Wiring find_pins(std::span<const Signal> signals, const PinRequest& request);

}  // namespace veriflash::replay
