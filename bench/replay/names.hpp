// Reads a signal's name as a pin's: "o_NAND_CE1n" is select number 1 of the group "nand".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "core/family.hpp"

namespace veriflash::replay {

/// What a name says about the signal's direction.
enum class Side { none, in, out, enable, host_enable, tristate };

struct Meaning {
  const Spelling* spelling = nullptr;
  std::string stem;  ///< The one of its names that was used.
  bool weak = false;
  bool negated = false;       ///< It is marked as active low.
  std::optional<int> number;  ///< The 3 of "io3", the 1 of "ce1_n".
  std::string prefix;         ///< "nand_", in lower case.
  Side side = Side::none;
};

class Vocabulary {
 public:
  explicit Vocabulary(const Family& family);

  std::optional<Meaning> read(std::string_view name) const;

 private:
  std::optional<Meaning> read_word(std::string word) const;

  std::string_view bus_name_;
  std::unordered_map<std::string, Meaning> words_;
};

/// 0 for prefixes of different things, 2 for equal ones, 1 if one may be a part of the other.
int kinship(const std::string& a, const std::string& b);

}  // namespace veriflash::replay
