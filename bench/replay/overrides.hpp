// The options --scope and --pin.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "replay/wiring.hpp"

namespace veriflash::replay {

/// One --pin.
struct Override {
  std::size_t connection = 0;
  unsigned first = 0;  ///< The lowest bit that it sets.
  bool whole = true;   ///< The bits beyond `bits` are not recorded.
  std::vector<std::optional<Tap>> bits;
};

/// The whole path of the scope that `text` names.
std::string resolve_scope(std::span<const Signal> signals, const std::string& text);
/// A signal of `scope` may be named without it.
Override parse_override(const std::string& text, const Wiring& blank,
                        std::span<const Signal> signals, const std::string& scope);

/// "a, b, c and 12 more"
std::string some_of(std::vector<std::string> items, std::string_view separator = ", ");

}  // namespace veriflash::replay
