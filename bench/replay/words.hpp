// Splits a stream of text into words, in constant memory.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "veriflash/time.hpp"

namespace veriflash::replay {

class TextSource {
 public:
  virtual ~TextSource() = default;
  /// Fills some of `buffer`. Gives 0 at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;
  /// After the end: why it came too soon, or nothing.
  virtual std::string trouble() = 0;
  /// "wave.vcd:12"
  virtual std::string place(std::uint64_t line) const = 0;
};

/// A file of ASCII, UTF-8 or UTF-16, perhaps compressed with gzip.
std::unique_ptr<TextSource> open_text(const std::string& path);

class Words {
 public:
  explicit Words(std::unique_ptr<TextSource> source);

  /// Empty at the end. It lasts until the next call.
  std::string_view next() {
    const char* at = next_;
    for (; is_space(*at); ++at) line_ += *at == '\n' ? 1 : 0;
    const char* const start = at;
    while (static_cast<unsigned char>(*at) > ' ') ++at;
    if (!is_space(*at)) [[unlikely]] {
      return next_after_refill(start);
    }
    next_ = at;
    return {start, at};
  }

  /// Whether the text ends with the last word, so that the word may be only the start of one.
  bool unterminated() const { return unterminated_; }

  /// Notes how far the wave has got, for `refuse`.
  void reached(Time time) { reached_ = time; }
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  static bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

  std::string_view next_after_refill(const char* start);
  bool refill();

  std::unique_ptr<TextSource> source_;
  std::vector<char> buffer_;
  const char* next_;
  const char* end_;  ///< It holds a NUL, which stops every scan.
  std::uint64_t line_ = 1;
  Time reached_ = Time::never();
  bool unterminated_ = false;
};

}  // namespace veriflash::replay
