// Verilog's $readmemh files: hexadecimal words, @ addresses that count words, and comments.

#include "image/text_formats.hpp"

namespace veriflash {
namespace {

class MemhReader {
 public:
  MemhReader(TextReader& reader, ImageContent& content, const ImageLayout& layout)
      : reader_(reader), content_(content), layout_(layout), bits_(layout.options.width) {}

  void read() {
    while (next_token()) {
      if (token_[0] == '@') {
        word_address_ = parse(std::string_view(token_).substr(1)).value;
      } else {
        add_word(parse(token_));
      }
    }
  }

 private:
  static constexpr std::size_t kLongest = 128;

  struct Number {
    std::uint64_t value = 0;
    unsigned digits = 0;
  };

  bool next_token() {
    token_.clear();
    for (int c = reader_.peek(); c != TextReader::kEnd; c = reader_.peek()) {
      if (!token_.empty() && (is_blank(c) || c == '/')) break;
      reader_.get();
      if (c == '/') {
        skip_comment();
      } else if (!is_blank(c)) {
        token_ += static_cast<char>(c);
        if (token_.size() > kLongest) refuse_token("is too long for a word");
      }
    }
    return !token_.empty();
  }

  void skip_comment() {
    const std::uint64_t line = reader_.line();
    const int kind = reader_.get();
    if (kind == '/') return reader_.skip_line();
    if (kind != '*') reader_.refuse_at(line, "a comment starts with // or /*, not with one /");
    for (int before = 0, c = reader_.get(); before != '*' || c != '/'; c = reader_.get()) {
      if (c == TextReader::kEnd) reader_.refuse_at(line, "this /* comment never ends");
      before = c;
    }
  }

  [[noreturn]] void refuse_token(std::string_view why) const {
    reader_.refuse("{} {}", quoted(token_), why);
  }

  [[noreturn]] void refuse_digit(std::string_view text) const {
    const std::string lower = lower_case(text);
    if (lower.size() > 2 && lower.starts_with("0x") && hex_digit(lower[2]) >= 0) {
      refuse_token("starts with 0x, which $readmemh takes for an unknown digit; leave it out");
    }
    if (lower.find_first_not_of("0123456789abcdef_xz") == std::string::npos) {
      refuse_token("has X or Z digits, which a flash cell cannot hold");
    }
    refuse_token("is not a $readmemh word; if the file has another format, set image_format");
  }

  Number parse(std::string_view text) const {
    Number number;
    for (const char c : text) {
      if (c == '_') continue;
      if (hex_digit(c) < 0) refuse_digit(text);
      if (number.value >> 60 != 0) refuse_token("is wider than 64 bits");
      number.value = number.value << 4 | hex_digit(c);
      ++number.digits;
    }
    if (number.digits == 0) refuse_token("has no digits");
    return number;
  }

  /// Without `image_width` only two readings are safe: bytes, and the words of a 16-bit chip.
  void check_implied_width(const Number& word) {
    const bool wide_chip = layout_.geometry.bus_bits == 16;
    if (bits_ == 0) bits_ = wide_chip && (word.digits > 2 || layout_.swap_bytes == 2) ? 16 : 8;
    if (word.digits * 4 > bits_) {
      refuse_token(format("is wider than {} bits; for wider words set image_width", bits_));
    }
    if (word.digits * 4 < bits_ && wide_chip) {
      refuse_token("could be a byte or a 16-bit word; set image_width");
    }
  }

  void add_word(const Number& word) {
    if (layout_.options.width == 0) {
      check_implied_width(word);
    } else if (bits_ < 64 && word.value >> bits_ != 0) {
      refuse_token(format("is wider than the {} bits of image_width", bits_));
    }
    if (word_address_ >> 60 != 0) reader_.refuse("@{:X} is beyond the chip", word_address_);
    const unsigned size = bits_ / 8;
    std::uint8_t bytes[8];
    for (unsigned i = 0; i < size; ++i) bytes[i] = static_cast<std::uint8_t>(word.value >> 8 * i);
    content_.add(reader_, word_address_++ * size, {bytes, size});
  }

  TextReader& reader_;
  ImageContent& content_;
  const ImageLayout& layout_;
  unsigned bits_;
  std::uint64_t word_address_ = 0;
  std::string token_;
};

class MemhWriter : public ImageWriter {
 public:
  explicit MemhWriter(unsigned word_bytes) : word_bytes_(word_bytes) {}

  void line(std::uint64_t address, std::span<const std::uint8_t> bytes) override {
    if (address != next_) text += format("@{:08X}\n", address / word_bytes_);
    next_ = address + bytes.size();
    for (std::size_t word = 0; word < bytes.size(); word += word_bytes_) {
      for (unsigned i = word_bytes_; i-- > 0;) put_hex(bytes[word + i]);
      text += word + word_bytes_ < bytes.size() ? ' ' : '\n';
    }
  }

 private:
  unsigned word_bytes_;
  std::uint64_t next_ = ~std::uint64_t{0};
};

}  // namespace

void read_memh(TextReader& reader, ImageContent& content, const ImageLayout& layout) {
  MemhReader(reader, content, layout).read();
}

std::unique_ptr<ImageWriter> memh_writer(unsigned word_bytes) {
  return std::make_unique<MemhWriter>(word_bytes);
}

}  // namespace veriflash
