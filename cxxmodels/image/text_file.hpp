// Text as editors and other systems save it. Every text input of the library is decoded here.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash {

/// Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ends, into
/// UTF-8 with LF. Unicode's blanks become spaces and its invisible marks go. A byte of a legacy
/// code page becomes U+FFFD: harmless in a comment, and refused by the grammar anywhere else.
class TextDecoder {
 public:
  /// `head` is the start of the file: four bytes or more, if it has them.
  explicit TextDecoder(std::string_view head);

  /// Appends to `text`. Returns how many bytes it took, which unless `at_end` may leave a split
  /// character for the next call.
  std::size_t decode(std::string_view bytes, bool at_end, std::string& text);

 private:
  std::size_t next_unit(std::string_view bytes, char32_t& unit) const;
  std::size_t next_character(std::string_view bytes, char32_t& character) const;
  void append(char32_t character, std::string& text);

  std::size_t unit_bytes_ = 1;
  bool big_endian_ = false;
  bool after_cr_ = false;
};

std::string decode_text(std::string_view bytes);

/// For files with strings, in which a legacy code page is refused outside `#` comments. Refuses a
/// file of more than `limit` bytes without reading it.
std::string read_text_file(const std::string& path, std::uint64_t limit);

/// Decoded text, a character at a time, so that a file of any size takes little memory.
class TextReader {
 public:
  static constexpr int kEnd = -1;

  /// Refuses a file of more than `limit` bytes without reading it.
  TextReader(std::string path, std::uint64_t limit);

  int peek() {
    return position_ < text_.size() || refill() ? static_cast<unsigned char>(text_[position_])
                                                : kEnd;
  }
  int get() {
    const int c = peek();
    if (c == kEnd) return c;
    ++position_;
    line_ += line_ended_;
    line_ended_ = c == '\n';
    if (c == '\0') refuse("this is not text; for a binary file set image_format=raw");
    return c;
  }
  void skip_line();

  /// The line of the last character taken.
  std::uint64_t line() const { return line_; }

  template <typename... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> pattern, Args&&... args) const {
    refuse_at(line_, format_arguments(pattern, fmt::make_format_args(args...)));
  }
  [[noreturn]] void refuse_at(std::uint64_t line, const std::string& why) const;

 private:
  bool read_more();
  bool refill();

  std::string path_;
  File file_;
  TextDecoder decoder_{""};
  std::string bytes_;  ///< Read, but not yet decoded.
  std::string text_;
  std::size_t position_ = 0;
  std::uint64_t line_ = 1;
  bool line_ended_ = false;
};

constexpr bool is_blank(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// From 0 to 15, or -1.
constexpr int hex_digit(int c) {
  if (c >= '0' && c <= '9') return c - '0';
  const int letter = c | 0x20;
  return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

}  // namespace veriflash
