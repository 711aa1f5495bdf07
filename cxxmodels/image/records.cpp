// Intel HEX and Motorola S-records: lines of hexadecimal bytes with a length and a checksum.

#include <algorithm>
#include <numeric>

#include "image/text_formats.hpp"

namespace veriflash {
namespace {

using RecordBytes = std::span<const std::uint8_t>;

std::uint64_t big_endian(RecordBytes bytes) {
  std::uint64_t value = 0;
  for (const std::uint8_t byte : bytes) value = value << 8 | byte;
  return value;
}

std::uint8_t sum_of(RecordBytes bytes) {
  return static_cast<std::uint8_t>(std::accumulate(bytes.begin(), bytes.end(), 0U));
}

/// What tells the two formats' lines apart.
struct RecordSyntax {
  std::string_view name;
  std::size_t prefix_size;
  std::size_t uncounted_bytes;  ///< Those that the length byte leaves out.
  std::uint8_t sum;             ///< Of all the bytes, the checksum included.
};

constexpr RecordSyntax kIhexSyntax{"an Intel HEX record", 1, 5, 0x00};
constexpr RecordSyntax kSrecSyntax{"an S-record", 2, 1, 0xFF};

class RecordReader {
 public:
  RecordReader(TextReader& reader, const RecordSyntax& syntax) : reader_(reader), syntax_(syntax) {}

  /// Moves to the next line that is neither blank nor a comment.
  bool next() {
    while (read_line()) {
      if (!is_comment()) return true;
    }
    return false;
  }

  std::string_view line() const { return line_; }
  [[noreturn]] void refuse_line() const {
    reader_.refuse("{} is not {}", quoted(line_), syntax_.name);
  }

  /// The bytes between the length and the checksum, once both are found right.
  RecordBytes checked_bytes() {
    bytes_.clear();
    for (std::size_t i = syntax_.prefix_size; i < line_.size(); ++i) {
      const int digit = hex_digit(line_[i]);
      if (digit < 0) reader_.refuse("expected a hexadecimal digit at {}", quoted(line().substr(i)));
      if ((i - syntax_.prefix_size) % 2 == 0) bytes_.push_back(0);
      bytes_.back() = static_cast<std::uint8_t>(bytes_.back() << 4 | digit);
    }
    const std::size_t digits = line_.size() - syntax_.prefix_size;
    if (digits < 4) reader_.refuse("the record is cut short");
    if (const std::size_t due = 2 * (bytes_[0] + syntax_.uncounted_bytes); digits != due) {
      reader_.refuse("the record has {} digits, its length byte {} calls for {}", digits,
                     hex(bytes_[0]), due);
    }
    const RecordBytes summed = RecordBytes(bytes_).first(bytes_.size() - 1);
    const auto checksum = static_cast<std::uint8_t>(syntax_.sum - sum_of(summed));
    if (bytes_.back() != checksum) {
      reader_.refuse("checksum is {}, the record's bytes give {}", hex(bytes_.back()),
                     hex(checksum));
    }
    return summed.subspan(1);
  }

  /// Other tools stop at the end record without a word, and so lose the second of two joined files.
  void require_end() {
    const std::uint64_t end_line = reader_.line();
    if (next()) reader_.refuse("the file goes on after its end record on line {}", end_line);
  }

 private:
  static constexpr std::size_t kLongest = 600;  ///< A record has at most 521 characters.

  bool read_line() {
    line_.clear();
    while (is_blank(reader_.peek())) reader_.get();
    bool cut = false;
    while (reader_.peek() != '\n' && reader_.peek() != TextReader::kEnd) {
      const int c = reader_.get();
      if (line_.size() < kLongest) {
        line_ += static_cast<char>(c);
      } else if (!is_blank(c) && !cut) {
        if (!is_comment()) reader_.refuse("the line is too long to be {}", syntax_.name);
        cut = true;
      }
    }
    while (!line_.empty() && is_blank(line_.back())) line_.pop_back();
    return !line_.empty();
  }

  /// A record whose first character was damaged must not pass for a comment: ';' is ':' plus one.
  bool is_comment() const {
    if (line_.starts_with("//")) return true;
    if (line_[0] != '#' && line_[0] != ';') return false;
    return line_.size() < 9 ||
           std::ranges::any_of(line().substr(1), [](char c) { return hex_digit(c) < 0; });
  }

  TextReader& reader_;
  const RecordSyntax& syntax_;
  std::string line_;
  std::vector<std::uint8_t> bytes_;
};

enum IhexType : std::uint8_t {
  kIhexData,
  kIhexEnd,
  kIhexSegment,
  kIhexStartSegment,
  kIhexLinear,
  kIhexStartLinear
};

class RecordWriter : public ImageWriter {
 protected:
  /// `head` starts with the length.
  void put_record(std::string_view prefix, const RecordSyntax& syntax,
                  std::initializer_list<std::uint64_t> head, RecordBytes data) {
    std::uint8_t sum = sum_of(data);
    text += prefix;
    for (const std::uint64_t byte : head) {
      put_hex(static_cast<std::uint8_t>(byte));
      sum += byte;
    }
    for (const std::uint8_t byte : data) put_hex(byte);
    put_hex(syntax.sum - sum);
    text += '\n';
  }
};

class IhexWriter : public RecordWriter {
 public:
  void line(std::uint64_t address, RecordBytes bytes) override {
    if (address >> 16 != upper_) {
      upper_ = address >> 16;
      put_record(":", kIhexSyntax, {2, 0, 0, kIhexLinear, upper_ >> 8, upper_}, {});
    }
    // Readers differ on a record that crosses 64 KiB.
    const std::size_t size = std::min<std::size_t>(bytes.size(), 0x10000 - (address & 0xFFFF));
    put_record(":", kIhexSyntax, {size, address >> 8, address, kIhexData}, bytes.first(size));
    if (size < bytes.size()) line(address + size, bytes.subspan(size));
  }
  void finish() override { put_record(":", kIhexSyntax, {0, 0, 0, kIhexEnd}, {}); }

 private:
  std::uint64_t upper_ = 0;
};

class SrecWriter : public RecordWriter {
 public:
  SrecWriter() { put_record("S0", kSrecSyntax, {3, 0, 0}, {}); }

  void line(std::uint64_t address, RecordBytes bytes) override {
    put_record("S3", kSrecSyntax,
               {bytes.size() + 5, address >> 24, address >> 16, address >> 8, address}, bytes);
    ++count_;
  }
  void finish() override {
    if (count_ < 1U << 16) {
      put_record("S5", kSrecSyntax, {3, count_ >> 8, count_}, {});
    } else if (count_ < 1U << 24) {
      put_record("S6", kSrecSyntax, {4, count_ >> 16, count_ >> 8, count_}, {});
    }
    put_record("S7", kSrecSyntax, {5, 0, 0, 0, 0}, {});
  }

 private:
  std::uint64_t count_ = 0;
};

}  // namespace

void read_ihex(TextReader& reader, ImageContent& content) {
  constexpr std::size_t kDataBytes[] = {0, 0, 2, 4, 2, 4};
  RecordReader records(reader, kIhexSyntax);
  std::uint64_t base = 0;
  bool segmented = false;
  while (records.next()) {
    if (records.line()[0] != ':') records.refuse_line();
    const RecordBytes bytes = records.checked_bytes();
    const std::uint64_t offset = big_endian(bytes.first(2));
    const std::uint8_t type = bytes[2];
    const RecordBytes data = bytes.subspan(3);
    if (type > kIhexStartLinear) reader.refuse("record type {} is not one of 00 to 05", hex(type));
    if (type != kIhexData && data.size() != kDataBytes[type]) {
      reader.refuse("a record of type {} has {} data bytes, not {}", hex(type), kDataBytes[type],
                    data.size());
    }
    if (type == kIhexData) {
      // Within a segment, addresses wrap at 64 KiB.
      const std::size_t before_wrap =
          segmented ? std::min<std::size_t>(data.size(), 0x10000 - offset) : data.size();
      content.add(reader, base + offset, data.first(before_wrap));
      content.add(reader, base, data.subspan(before_wrap));
    } else if (type == kIhexSegment || type == kIhexLinear) {
      segmented = type == kIhexSegment;
      base = big_endian(data) << (segmented ? 4 : 16);
    } else if (type == kIhexEnd) {
      return records.require_end();
    }
  }
  reader.refuse("the end record :00000001FF is missing, so the file may be cut short");
}

void read_srec(TextReader& reader, ImageContent& content) {
  constexpr std::size_t kAddressBytes[] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
  RecordReader records(reader, kSrecSyntax);
  std::uint64_t count = 0;
  while (records.next()) {
    const std::string_view line = records.line();
    const int type = line.size() >= 2 && (line[0] | 0x20) == 's' ? hex_digit(line[1]) : -1;
    if (type < 0 || type > 9 || kAddressBytes[type] == 0) records.refuse_line();
    const RecordBytes bytes = records.checked_bytes();
    const std::size_t address_bytes = kAddressBytes[type];
    // The checksum leaves the type out, so this is what catches a data record with a damaged one.
    if (bytes.size() < address_bytes || (type >= 5 && bytes.size() > address_bytes)) {
      reader.refuse("the length does not suit an S{} record", type);
    }
    const std::uint64_t address = big_endian(bytes.first(address_bytes));
    if (type >= 7) return records.require_end();
    if (type >= 5) {
      if (address != count) {
        reader.refuse("the count is {}, but {} data records came before", address, count);
      }
    } else if (type >= 1) {
      content.add(reader, address, bytes.subspan(address_bytes));
      ++count;
    } else if (count > 0) {
      reader.refuse("a header record comes after data");
    }
  }
}

std::unique_ptr<ImageWriter> ihex_writer() { return std::make_unique<IhexWriter>(); }
std::unique_ptr<ImageWriter> srec_writer() { return std::make_unique<SrecWriter>(); }

}  // namespace veriflash
