// Turns a family's rows into the table that its `enum class Rule` indexes.
#pragma once

#include <array>
#include <cstddef>

#include "core/common_rules.hpp"

namespace veriflash {

/// Each row has a `rule` and its `info`; the enum ends with `count`. A rule with no row, or with
/// two, does not compile. The common rules follow.
template <typename Row, std::size_t kCount>
consteval auto rule_table(const Row (&rows)[kCount]) {
  static_assert(kCount == static_cast<std::size_t>(decltype(Row::rule)::count),
                "every rule needs one row");
  std::array<RuleInfo, kCount> table{};
  for (const Row& row : rows) {
    RuleInfo& place = table.at(static_cast<std::size_t>(row.rule));
    if (!place.name.empty()) throw std::logic_error("a rule has two rows");
    place = row.info;
  }
  return with_common_rules(table);
}

}  // namespace veriflash
