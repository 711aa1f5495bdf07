// The bad-block management table: one-time links from a logical block to a physical one.
#pragma once

#include <cstdint>
#include <vector>

#include "core/model.hpp"

namespace veriflash::spinand {

class Links {
 public:
  Links(unsigned count, std::uint32_t blocks);

  bool full() const { return used() == count_; }
  /// Takes the next free link, which replaces any earlier one for `logical`.
  void add(std::uint32_t logical, std::uint32_t physical);
  /// The block that an access to `logical` reaches.
  std::uint32_t resolve(std::uint32_t logical) const;
  /// The answer to A5h (Table 20), which is also what is stored.
  std::vector<std::uint8_t> table() const;

  Store store() { return {"links", &bytes_}; }

 private:
  unsigned used() const;
  std::uint32_t word(unsigned index) const;
  void set_word(unsigned index, std::uint32_t value);

  unsigned count_;
  std::uint32_t blocks_;
  SparseArray bytes_;
};

}  // namespace veriflash::spinand
