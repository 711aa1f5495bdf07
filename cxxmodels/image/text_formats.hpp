// Readers and writers of Intel HEX, S-records and $readmemh files.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "image/content.hpp"

namespace veriflash {

void read_ihex(TextReader& reader, ImageContent& content);
void read_srec(TextReader& reader, ImageContent& content);
/// Words are added with their low byte first.
void read_memh(TextReader& reader, ImageContent& content, const ImageLayout& layout);

/// Appends a file's lines to `text`.
class ImageWriter {
 public:
  static constexpr std::size_t kLineBytes = 16;

  virtual ~ImageWriter() = default;
  /// Up to `kLineBytes` bytes, at rising addresses.
  virtual void line(std::uint64_t address, std::span<const std::uint8_t> bytes) = 0;
  virtual void finish() {}

  std::string text;

 protected:
  void put_hex(std::uint8_t byte) {
    text += "0123456789ABCDEF"[byte >> 4];
    text += "0123456789ABCDEF"[byte & 15];
  }
};

std::unique_ptr<ImageWriter> ihex_writer();
std::unique_ptr<ImageWriter> srec_writer();
std::unique_ptr<ImageWriter> memh_writer(unsigned word_bytes);

}  // namespace veriflash
