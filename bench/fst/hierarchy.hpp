// The scopes and signals of an FST file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "fst/archive.hpp"
#include "fst/bytes.hpp"

namespace veriflash::fst {

struct Declaration {
  enum Kind { scope, end_of_scope, bits, real, string };

  Kind kind = end_of_scope;
  std::string_view name;  ///< A signal's may end in its range: "io [7:0]".
  std::uint64_t width = 0;
  std::uint32_t net = 0;  ///< Counted from 0, as they first appear. Aliases share one.
};

class Hierarchy {
 public:
  /// Throws Damage.
  explicit Hierarchy(const Archive& archive);
  Hierarchy(const Hierarchy&) = delete;
  Hierarchy& operator=(const Hierarchy&) = delete;

  const std::vector<Declaration>& declarations() const { return declarations_; }
  std::uint32_t nets() const { return nets_; }

 private:
  void add_signal(std::uint8_t type, Bytes& in);

  std::string bytes_;  ///< The names point into it.
  std::vector<Declaration> declarations_;
  std::uint32_t nets_ = 0;
};

}  // namespace veriflash::fst
