#include "image/text_file.hpp"

#include <bit>
#include <cerrno>
#include <cstring>

namespace veriflash {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

bool is_surrogate(char32_t c) { return c >= 0xD800 && c <= 0xDFFF; }

bool is_unicode_space(char32_t c) {
  return c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000;
}

/// Byte-order marks also turn up in the middle, where files were joined. Ctrl-Z ends DOS files.
bool is_invisible(char32_t c) {
  return c == 0x1A || c == 0xFEFF || c == 0x2060 || c == 0x200B || c == 0x200E || c == 0x200F;
}

/// Returns the character's length, or 0 if `bytes` ends inside it.
std::size_t next_utf8(std::string_view bytes, char32_t& character) {
  const auto first = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = std::countl_one(first);
  character = length == 0 ? first : kReplacement;
  if (length < 2 || length > 4) return 1;
  if (bytes.size() < length) return 0;
  char32_t value = first & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((bytes[i] & 0xC0) != 0x80) return 1;
    value = value << 6 | (bytes[i] & 0x3F);
  }
  constexpr char32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
  if (value < kLeast[length]) return 1;
  character = value;
  return length;
}

}  // namespace

TextDecoder::TextDecoder(std::string_view head) {
  using namespace std::string_view_literals;
  // Without a mark the zeros tell, as all our formats start with an ASCII character.
  std::string zeros;
  for (const char c : head.substr(0, 4)) zeros += c == '\0' ? '0' : 'x';
  if (head.starts_with("\xFF\xFE\0\0"sv) || zeros == "x000") {
    unit_bytes_ = 4;
  } else if (head.starts_with("\0\0\xFE\xFF"sv) || zeros == "000x") {
    unit_bytes_ = 4;
    big_endian_ = true;
  } else if (head.starts_with("\xFF\xFE") || zeros == "x0x0") {
    unit_bytes_ = 2;
  } else if (head.starts_with("\xFE\xFF") || zeros == "0x0x") {
    unit_bytes_ = 2;
    big_endian_ = true;
  }
}

std::size_t TextDecoder::next_unit(std::string_view bytes, char32_t& unit) const {
  if (bytes.size() < unit_bytes_) return 0;
  unit = 0;
  for (std::size_t i = 0; i < unit_bytes_; ++i) {
    unit = unit << 8 | static_cast<unsigned char>(bytes[big_endian_ ? i : unit_bytes_ - 1 - i]);
  }
  return unit_bytes_;
}

std::size_t TextDecoder::next_character(std::string_view bytes, char32_t& character) const {
  if (unit_bytes_ == 1) return next_utf8(bytes, character);
  const std::size_t length = next_unit(bytes, character);
  if (length != 2 || character >> 10 != 0xD800 >> 10) return length;
  char32_t low = 0;
  if (next_unit(bytes.substr(2), low) == 0) return 0;
  if (low >> 10 != 0xDC00 >> 10) return 2;
  character = 0x10000 + ((character & 0x3FF) << 10 | (low & 0x3FF));
  return 4;
}

void TextDecoder::append(char32_t character, std::string& text) {
  const bool ends_crlf = after_cr_ && character == '\n';
  after_cr_ = character == '\r';
  if (ends_crlf || is_invisible(character)) return;
  if (after_cr_) character = '\n';
  if (is_unicode_space(character)) character = ' ';
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  if (is_surrogate(character) || character > 0x10FFFF) character = kReplacement;
  const int tail = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80 >> tail | character >> 6 * tail);
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (character >> 6 * i & 0x3F));
}

std::size_t TextDecoder::decode(std::string_view bytes, bool at_end, std::string& text) {
  std::string_view rest = bytes;
  while (!rest.empty()) {
    char32_t character = 0;
    std::size_t length = next_character(rest, character);
    if (length == 0) {
      if (!at_end) break;
      character = kReplacement;
      length = 1;
    }
    append(character, text);
    rest.remove_prefix(length);
  }
  return bytes.size() - rest.size();
}

std::string decode_text(std::string_view bytes) {
  std::string text;
  TextDecoder(bytes).decode(bytes, true, text);
  return text;
}

std::string read_text_file(const std::string& path, std::uint64_t limit) {
  std::string text = decode_text(read_file(path, limit));
  std::size_t line = 1;
  bool in_comment = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    line += text[i] == '\n';
    in_comment = text[i] == '#' || (in_comment && text[i] != '\n');
    if (!in_comment && std::string_view(text).substr(i).starts_with("\xEF\xBF\xBD")) {
      fail("{}:{}: this line has a character in an unknown encoding; save the file as UTF-8", path,
           line);
    }
  }
  return text;
}

TextReader::TextReader(std::string path, std::uint64_t limit)
    : path_(std::move(path)), file_(open_to_read(path_)) {
  const std::uint64_t size = size_of(file_.get());
  if (size > limit) fail("{}: the file has {} bytes, the limit for text is {}", path_, size, limit);
  read_more();
  decoder_ = TextDecoder(bytes_);
}

bool TextReader::read_more() {
  constexpr std::size_t kPiece = std::size_t{64} << 10;
  const std::size_t kept = bytes_.size();
  bytes_.resize(kept + kPiece);
  bytes_.resize(kept + std::fread(bytes_.data() + kept, 1, kPiece, file_.get()));
  if (std::ferror(file_.get()) != 0) fail("{}: cannot read: {}", path_, std::strerror(errno));
  return bytes_.size() > kept;
}

bool TextReader::refill() {
  text_.clear();
  position_ = 0;
  for (bool more = true; more && text_.empty();) {
    more = read_more();
    bytes_.erase(0, decoder_.decode(bytes_, !more, text_));
  }
  return !text_.empty();
}

void TextReader::skip_line() {
  while (peek() != '\n' && get() != kEnd) {
  }
}

void TextReader::refuse_at(std::uint64_t line, const std::string& why) const {
  fail("{}:{}: {}", path_, line, why);
}

}  // namespace veriflash
