#include "replay/wave_reader.hpp"

#include <array>

#include "core/files.hpp"
#include "core/text.hpp"
#include "fst/archive.hpp"
#include "replay/fst.hpp"
#include "replay/vcd.hpp"

namespace veriflash::replay {
namespace {

enum DigitKind : std::uint8_t { kLow = 0, kHigh = 1, kUnknown = 2, kFloating = 4, kNoDigit = 8 };

constexpr auto kDigitKinds = [] {
  std::array<std::uint8_t, 256> kinds{};
  kinds.fill(kNoDigit);
  const auto mark = [&](std::string_view digits, DigitKind kind) {
    for (const char digit : digits) kinds[static_cast<unsigned char>(digit)] = kind;
  };
  mark("0lL", kLow);
  mark("1hH", kHigh);
  mark("xXuUwW-", kUnknown);
  mark("zZ", kFloating);
  return kinds;
}();

class VcdFile final : public WaveReader {
 public:
  VcdFile(std::string path, Time tick)
      : path_(std::move(path)),
        tick_(tick),
        words_(std::make_unique<Words>(open_text(path_))),
        header_(read_vcd_header(*words_, tick_)) {}

  const std::vector<Signal>& signals() const override { return header_.signals; }
  std::uint64_t unit_fs() const override { return header_.unit_fs; }
  Time sample_period() const override { return header_.sample_period; }

  void read(std::span<const std::uint32_t> nets, WaveListener& listener) override {
    std::unique_ptr<Words> words = std::move(words_);
    if (!words) {
      words = std::make_unique<Words>(open_text(path_));
      read_vcd_header(*words, tick_);
    }
    read_vcd_changes(*words, header_, nets, listener);
  }

 private:
  std::string path_;
  Time tick_;
  std::unique_ptr<Words> words_;  ///< Just after the header, until the first `read`.
  VcdHeader header_;
};

}  // namespace

std::optional<Value> decode_value(std::string_view digits) {
  if (digits.empty()) return std::nullopt;
  const auto kind_of = [](char digit) { return kDigitKinds[static_cast<unsigned char>(digit)]; };
  const auto spread = [&](DigitKind kind) { return kind_of(digits[0]) == kind ? UINT64_MAX : 0; };
  Value value{0, spread(kUnknown), spread(kFloating)};
  unsigned seen = 0;
  for (const char digit : digits) {
    const unsigned kind = kind_of(digit);
    seen |= kind;
    value.high = value.high << 1 | (kind & 1);
    value.unknown = value.unknown << 1 | (kind >> 1 & 1);
    value.floating = value.floating << 1 | (kind >> 2 & 1);
  }
  if ((seen & kNoDigit) != 0) return std::nullopt;
  return value;
}

std::unique_ptr<WaveReader> WaveReader::open(const std::string& path, Time tick) {
  const std::string start = read_head(path, 8);
  if (start.empty()) fail("{}: the file is empty", path);
  if (start.starts_with("PK\3\4")) {
    fail("{}: this is a ZIP archive; convert a sigrok session with: sigrok-cli -i FILE -O vcd",
         path);
  }
  if (start.starts_with("GHDLwave")) fail("{}: this is GHW; run GHDL with --vcd or --fst", path);
  if (fst::begins_like_fst(start)) return open_fst(path, tick);
  return std::make_unique<VcdFile>(path, tick);
}

}  // namespace veriflash::replay
