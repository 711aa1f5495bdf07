#include "replay/words.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "core/text.hpp"

namespace veriflash::replay {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 17;
constexpr std::size_t kLongestWord = std::size_t{1} << 24;
constexpr char kDosEndOfFile = 0x1A;

class TextFile final : public TextSource {
 public:
  explicit TextFile(std::string path)
      : path_(std::move(path)), file_(gzopen(path_.c_str(), "rb"), gzclose) {
    if (!file_) fail("{}: cannot read: {}", path_, std::strerror(errno));
    std::array<char, 3> bytes{};
    const int got = gzread(file_.get(), bytes.data(), bytes.size());
    const std::string_view start(bytes.data(), bytes.size());
    const bool marked = start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF");
    if (marked || (got > 1 && (start[0] == 0) != (start[1] == 0))) {
      wide_ = true;
      low_byte_ = start[0] == '\xFE' || start[0] == 0 ? 1 : 0;
    }
    gzrewind(file_.get());
    gzread(file_.get(), bytes.data(), start == "\xEF\xBB\xBF" ? 3 : (marked ? 2 : 0));
  }

  std::size_t read(std::span<char> buffer) override {
    const int got = gzread(file_.get(), buffer.data(), static_cast<unsigned>(buffer.size() & ~1U));
    const auto size = static_cast<std::size_t>(std::max(got, 0));
    if (!wide_) return size;
    // A Windows shell's ">" writes UTF-16. Only names and comments can hold more than ASCII.
    half_character_ |= size % 2 != 0;
    for (std::size_t i = 0; i < size / 2; ++i) {
      buffer[i] = buffer[2 * i + 1 - low_byte_] == 0 ? buffer[2 * i + low_byte_] : '?';
    }
    return size / 2;
  }

  std::string trouble() override {
    int code = Z_OK;
    gzerror(file_.get(), &code);
    if (code == Z_ERRNO) return format("cannot read: {}", std::strerror(errno));
    if (code == Z_BUF_ERROR) return "the file ends inside a compressed block";
    if (code != Z_OK) return "the compressed data is damaged";
    return half_character_ ? "the file ends inside a UTF-16 character" : "";
  }

  std::string place(std::uint64_t line) const override { return format("{}:{}", path_, line); }

 private:
  std::string path_;
  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
  bool wide_ = false;
  std::size_t low_byte_ = 0;
  bool half_character_ = false;
};

}  // namespace

std::unique_ptr<TextSource> open_text(const std::string& path) {
  return std::make_unique<TextFile>(path);
}

Words::Words(std::unique_ptr<TextSource> source)
    : source_(std::move(source)), buffer_(kBufferBytes), next_(buffer_.data()), end_(next_) {}

void Words::refuse(const std::string& cause) const {
  fail("{}: {}{}", source_->place(line_), cause,
       reached_ == Time::never() ? "" : "; the wave was read up to " + in_ns(reached_));
}

std::string_view Words::next_after_refill(const char* start) {
  next_ = start;
  for (bool more = true;; more = refill()) {
    for (; is_space(*next_); ++next_) line_ += *next_ == '\n' ? 1 : 0;
    const char* at = next_;
    while (static_cast<unsigned char>(*at) > ' ') ++at;
    const bool at_end = at == end_ || (*at == kDosEndOfFile && at + 1 == end_);
    if (at_end && more) continue;
    if (!at_end && !is_space(*at)) {
      refuse(format("the byte {} is not text: the file is damaged, or neither VCD nor FST",
                    hex(static_cast<unsigned char>(*at))));
    }
    const std::string_view word(next_, at);
    unterminated_ = at_end && !word.empty();
    next_ = at;
    return word;
  }
}

/// Keeps what has not been taken, and adds to it.
bool Words::refill() {
  const auto kept = static_cast<std::size_t>(end_ - next_);
  if (kept > kLongestWord) refuse(format("a word is longer than {} MiB", kLongestWord >> 20));
  std::memmove(buffer_.data(), next_, kept);
  if (kept > buffer_.size() / 2) buffer_.resize(buffer_.size() * 2);
  const std::size_t added =
      source_->read(std::span(buffer_).subspan(kept, buffer_.size() - kept - 1));
  buffer_[kept + added] = 0;
  next_ = buffer_.data();
  end_ = next_ + kept + added;
  if (added != 0) return true;
  if (const std::string trouble = source_->trouble(); !trouble.empty()) refuse(trouble);
  return false;
}

}  // namespace veriflash::replay
