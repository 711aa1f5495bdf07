// A chip's non-volatile content, as images, saved states and the back door reach it.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "core/sparse_array.hpp"

namespace veriflash {

/// A piece of non-volatile state. Saved states hold stores by name, so a store's name and layout
/// never change; a store that a file lacks stays blank.
struct Store {
  std::string_view name;
  SparseArray* bytes;
};

/// Addresses are raw (see Geometry), and the caller has checked their range.
class BackDoor {
 public:
  virtual ~BackDoor() = default;

  /// The stored bytes, without injected flips.
  virtual void peek(std::uint64_t address, std::span<std::uint8_t> bytes) const = 0;
  /// Overwrites bytes, as if they had been programmed properly (with ECC, where the chip has it).
  virtual void poke(std::uint64_t address, std::span<const std::uint8_t> bytes) = 0;
  /// Whether a block is bad, from `Faults` or from a loaded state.
  virtual bool is_bad_block(std::uint32_t block) const = 0;
  /// Everything non-volatile. A state is loaded into these before the first step.
  virtual std::vector<Store> stores() = 0;
  /// Called before the first step (after a state is loaded, before an image is) and whenever
  /// faults are added: the place to write factory bad-block marks.
  virtual void faults_changed() {}
};

}  // namespace veriflash
