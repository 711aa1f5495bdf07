// Where the bytes of an image file lie in a chip, for loading and dumping alike.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/geometry.hpp"
#include "core/options.hpp"

namespace veriflash {

class Model;

struct Extent {
  std::uint64_t address = 0;
  std::uint64_t size = 0;

  std::uint64_t end() const { return address + size; }
  bool operator==(const Extent&) const = default;
};

/// A position is a file's address plus `offset`. It counts `stride` bytes for each page in use.
struct ImageLayout {
  /// Refuses options that contradict each other or the chip. `path` is for messages.
  ImageLayout(const std::string& path, const Geometry& geometry, const ImageOptions& options,
              ImageFormat file_format);

  /// The first position in use.
  std::uint64_t start() const { return std::max<std::int64_t>(offset, 0); }
  /// Why `size` bytes at a file's `address` do not fit; empty if they do.
  std::string misfit(std::uint64_t address, std::uint64_t size) const;
  /// Whether a raw file of this size needs the `spare` option.
  bool spare_is_in_doubt(std::uint64_t file_bytes) const;
  /// Swaps whole words between the file's byte order and the chip's.
  void reorder(std::span<std::uint8_t> bytes) const;

  /// Calls `visit(page, column, bytes)` for each page's share of the bytes at `position`.
  template <typename Visit>
  void for_each_page(std::uint64_t position, std::span<std::uint8_t> bytes, Visit visit) const {
    while (!bytes.empty()) {
      const std::uint64_t column = position % stride;
      const auto piece = bytes.first(std::min<std::uint64_t>(bytes.size(), stride - column));
      visit(position / stride, column, piece);
      position += piece.size();
      bytes = bytes.subspan(piece.size());
    }
  }

  Geometry geometry;
  ImageOptions options;
  std::uint32_t stride;
  std::uint64_t capacity;
  std::int64_t offset;
  unsigned swap_bytes = 1;  ///< The size of the words whose bytes are reversed.
};

/// The blocks that an image uses: with `skip_bad`, from the offset on, only the good ones.
class ImageBlocks {
 public:
  ImageBlocks(Model& model, const ImageOptions& options);

  /// The chip as if it had no other blocks.
  const Geometry& geometry() const { return geometry_; }
  /// The back door's address of a page of that chip.
  std::uint64_t raw_address(std::uint64_t page) const;

 private:
  Geometry geometry_;
  std::vector<std::uint32_t> blocks_;
};

bool is_erased(std::span<const std::uint8_t> bytes);

}  // namespace veriflash
