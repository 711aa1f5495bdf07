// The data of a text image, gathered before any of it goes into a chip.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "core/sparse_array.hpp"
#include "image/layout.hpp"
#include "image/text_file.hpp"

namespace veriflash {

class ImageContent {
 public:
  static constexpr std::size_t kMaxExtents = std::size_t{1} << 20;

  explicit ImageContent(const ImageLayout& layout);

  /// Takes bytes at a file's address. Refuses, at the reader's line, what lies outside the chip or
  /// contradicts earlier data. Saying the same thing twice is allowed.
  void add(const TextReader& reader, std::uint64_t address, std::span<const std::uint8_t> bytes);

  /// By position, in rising order, and never touching.
  std::vector<Extent> extents() const;
  void read(std::uint64_t position, std::span<std::uint8_t> bytes) const {
    bytes_.read(position, bytes);
  }

 private:
  ImageLayout layout_;
  SparseArray bytes_;
  std::map<std::uint64_t, std::uint64_t> ends_;  ///< Of each extent, by its start.
};

}  // namespace veriflash
