// The rule, shared by every family, against programming cells that needed an erase first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "core/rule.hpp"
#include "core/text.hpp"

namespace veriflash {

constexpr RuleInfo kZeroToOne = protocol_warning(
    "zero-to-one",
    "Programming cannot turn a 0 into a 1, so the data needs an erase first; FFh bytes are padding "
    "and do not count.");

/// The message of kZeroToOne for programming `data` over `held`, which is as long, or nothing if
/// the data only clears bits. `name_byte(index)` gives a byte's place, such as "byte 4 of page 0".
template <typename NameByte>
std::optional<std::string> zero_to_one(std::span<const std::uint8_t> held,
                                       std::span<const std::uint8_t> data,
                                       const NameByte& name_byte) {
  const auto sets_a_bit = [&](std::size_t i) {
    return (data[i] & ~held[i]) != 0 && data[i] != 0xFF;
  };
  std::size_t count = 0;
  for (std::size_t i = 0; i < data.size(); ++i) count += sets_a_bit(i) ? 1 : 0;
  if (count == 0) return std::nullopt;

  std::size_t first = 0;
  while (!sets_a_bit(first)) ++first;
  return format("{} holds {} and is programmed with {}, which asks a 0 to become 1 ({} in all)",
                name_byte(first), hex(held[first]), hex(data[first]), counted(count, "such byte"));
}

}  // namespace veriflash
