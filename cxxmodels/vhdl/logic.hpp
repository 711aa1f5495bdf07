// VHDL's std_logic, as GHDL stores it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace veriflash::vhdl {

/// In the order of IEEE 1164: 'U', 'X', '0', '1', 'Z', 'W', 'L', 'H', '-'.
enum class Logic : std::uint8_t {
  unset,
  unknown,
  zero,
  one,
  floating,
  weak_unknown,
  weak_zero,
  weak_one,
  dont_care
};

/// A std_logic_vector(N - 1 downto 0), whose highest bit comes first.
template <std::size_t N>
struct Vector {
  std::array<Logic, N> elements;

  /// A mask of the bits that are any of `values`.
  template <Logic... values>
  std::uint64_t where() const {
    static_assert(N <= 64);
    constexpr unsigned kWanted = ((1U << static_cast<unsigned>(values)) | ...);
    std::uint64_t mask = 0;
    for (const Logic bit : elements) mask = mask << 1 | (kWanted >> static_cast<unsigned>(bit) & 1);
    return mask;
  }
  std::uint64_t ones() const { return where<Logic::one, Logic::weak_one>(); }
  /// The bits that have no level, floating ones included.
  std::uint64_t unknowns() const {
    using enum Logic;
    return where<unset, unknown, floating, weak_unknown, dont_care>();
  }

  Logic& operator[](std::size_t bit) { return elements[N - 1 - bit]; }

  /// Sets the bits of `mask` to `value`.
  void fill(std::uint64_t mask, Logic value) {
    static_assert(N <= 64);
    for (std::size_t bit = 0; bit < N; ++bit) {
      if ((mask >> bit & 1) != 0) (*this)[bit] = value;
    }
  }
  static Vector of(std::uint64_t number) {
    Vector vector{};
    vector.elements.fill(Logic::zero);
    vector.fill(number, Logic::one);
    return vector;
  }
};

constexpr Logic logic_of(bool level) { return level ? Logic::one : Logic::zero; }

}  // namespace veriflash::vhdl
