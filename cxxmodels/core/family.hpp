// What the rest of the library needs to know about a family of chips.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/model.hpp"
#include "core/part_file.hpp"
#include "core/rule.hpp"

namespace veriflash {

/// An input pin, under its name in the shells.
struct PinInfo {
  std::string_view name;
  Pin pin;
};

struct CommandName {
  std::uint8_t opcode;
  std::string_view name;  ///< "read status"
};

struct Family {
  std::string_view name;   ///< The `family` key of part files; the shell is vf_<name>.
  std::string_view title;  ///< "parallel NAND"
  std::span<const PinInfo> pins;
  std::string_view bus_name;    ///< "io"
  std::string_view ready_name;  ///< "rb_n", or empty
  Pins idle;
  std::span<const RuleInfo> rules;
  std::span<const CommandName> commands;
  std::span<const std::string_view> states;
  const WaveProfile* waves = nullptr;
  /// Reads and checks every key of the part file, whatever the options, and makes the model.
  std::unique_ptr<Model> (*make)(const PartFile& part, const Setup& setup);
  /// What a user must know about how a part is modelled. May be null.
  std::vector<std::string> (*remarks_on)(const PartFile& part) = nullptr;
};

}  // namespace veriflash
