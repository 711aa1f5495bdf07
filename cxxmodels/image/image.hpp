// Image files: a chip's content as build tools and programmers write it.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/files.hpp"
#include "core/model.hpp"
#include "core/options.hpp"
#include "image/layout.hpp"

namespace veriflash {

class ImageContent;

/// A file that has been checked from end to end. A raw one stays on disk.
class Image {
 public:
  static constexpr std::uint64_t kMaxTextBytes = std::uint64_t{4} << 30;

  Image(const std::string& path, const Geometry& geometry, const ImageOptions& options);
  ~Image();

  bool has_spare() const { return layout_.stride != layout_.geometry.page_bytes; }

  // The main areas alone. Addresses include `image_offset`, and know nothing of bad blocks.
  /// In rising order, and never touching.
  std::vector<Extent> extents() const;
  /// Gives FFh where the file says nothing.
  void read(std::uint64_t address, std::span<std::uint8_t> bytes) const;

  /// Writes what the file holds, spare areas too, and leaves every other byte alone. If the file
  /// cannot be read to its end, nothing is written.
  void store(Model& model, const ImageBlocks& blocks) const;

 private:
  Image(const std::string& path, const Geometry& geometry, const ImageOptions& options,
        ImageFormat file_format);

  void open_raw();
  void read_text(ImageFormat file_format);
  void read_in_file_order(std::uint64_t position, std::span<std::uint8_t> bytes) const;
  void read_at(std::uint64_t position, std::span<std::uint8_t> bytes) const;

  std::string path_;
  ImageLayout layout_;
  std::vector<Extent> extents_;  ///< By position.
  File raw_;
  std::unique_ptr<ImageContent> content_;
};

/// Loads all of a file through the back door, or refuses it and loads nothing.
void load_image(Model& model, const std::string& path, const ImageOptions& options);

/// Writes the array to a file that `load_image` reads back the same with the same options.
void dump_image(Model& model, const std::string& path, const ImageOptions& options);

}  // namespace veriflash
