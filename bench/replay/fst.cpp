#include "replay/fst.hpp"

#include <gtkwave/fstapi.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/files.hpp"
#include "core/text.hpp"
#include "replay/child.hpp"
#include "replay/vcd.hpp"

namespace veriflash::replay {
namespace {

// A file is a row of blocks: a byte for the type, then a length that counts itself.
constexpr std::uint64_t kLengthBytes = 8;
constexpr std::uint64_t kBlockCountAt = 65, kTimescaleAt = 73;  // In the header block
constexpr std::uint64_t kEndTimeAt = 17;                        // In a block of changes

/// The library stops without a word at a block that is cut short, so the blocks are walked first.
class BlockWalk {
 public:
  explicit BlockWalk(const std::string& path)
      : path_(path), file_(open_to_read(path)), size_(size_of(file_.get())) {}

  /// Gives the file's size.
  std::uint64_t check() {
    bool has_names = false;
    std::uint64_t change_blocks = 0;
    for (std::uint64_t length = 0; at_ < size_; at_ += 1 + length) {
      const std::uint64_t type = number(at_, 1);
      length = number(at_ + 1, kLengthBytes);
      if (size_ - at_ <= kLengthBytes || length >= size_ - at_) {
        refuse(at_ == 0 && type == FST_BL_HDR ? "the file ends inside its header"
                                              : "the file ends inside a compressed block");
      }
      if (length == 0) refuse("the file was never closed by its writer");
      if (type == FST_BL_ZWRAPPER && at_ == 0) return size_;
      if (type == FST_BL_HIER || type == FST_BL_HIER_LZ4 || type == FST_BL_HIER_LZ4DUO) {
        has_names = true;
      } else if (type == FST_BL_VCDATA || type == FST_BL_VCDATA_DYN_ALIAS ||
                 type == FST_BL_VCDATA_DYN_ALIAS2) {
        ++change_blocks;
        whole_until_ = number(at_ + kEndTimeAt, 8);
      }
    }
    if (!has_names) refuse("the file ends before the names of its signals, which FST keeps last");
    if (change_blocks != number(kBlockCountAt, 8)) refuse("a block of changes is missing");
    return size_;
  }

 private:
  /// Big-endian. What lies beyond the end of the file reads as 0.
  std::uint64_t number(std::uint64_t at, unsigned bytes) const {
    fseeko(file_.get(), static_cast<off_t>(at), SEEK_SET);
    std::uint64_t value = 0;
    while (bytes-- > 0) value = value << 8 | std::max(std::fgetc(file_.get()), 0);
    return value;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    const double exponent = static_cast<std::int8_t>(number(kTimescaleAt, 1));
    const double ns = static_cast<double>(whole_until_) * std::pow(10.0, exponent + 9);
    fail("{}: {}; it is whole up to byte {} of {}, which is {:.3f} ns of the wave", path_, cause,
         at_, size_, ns);
  }

  const std::string& path_;
  File file_;
  std::uint64_t size_;
  std::uint64_t at_ = 0;
  std::uint64_t whole_until_ = 0;
};

/// The child's work. A signal's code is its handle, in decimal.
class Translator {
 public:
  Translator(void* fst, ChildOutput& out) : fst_(fst), out_(out) {}

  bool write_header() {
    constexpr std::array kUnits{"fs", "ps", "ns", "us", "ms", "s"};
    const int zeros = fstReaderGetTimescale(fst_) + 15;
    const int unit = std::clamp(zeros / 3, 0, 5);
    out_.write(format("$timescale 1e{} {} $end\n", zeros - 3 * unit, kUnits[unit]));
    while (const fstHier* item = fstReaderIterateHier(fst_)) {
      if (item->htyp == FST_HT_SCOPE) {
        out_.write(format("$scope module {} $end\n", item->u.scope.name));
      } else if (item->htyp == FST_HT_UPSCOPE) {
        out_.write("$upscope $end\n");
      } else if (item->htyp == FST_HT_VAR) {
        const auto& var = item->u.var;
        const bool real = var.typ == FST_VT_VCD_REAL || var.typ == FST_VT_VCD_REAL_PARAMETER ||
                          var.typ == FST_VT_VCD_REALTIME || var.typ == FST_VT_SV_SHORTREAL;
        out_.write(
            format("$var wire {} {} {} $end\n", real ? 0 : var.length, var.handle, var.name));
        out_.progress();
      }
    }
    out_.write("$enddefinitions $end\n");
    return true;
  }

  bool write_changes(const std::vector<fstHandle>& handles) {
    fstReaderClrFacProcessMaskAll(fst_);
    for (const fstHandle handle : handles) fstReaderSetFacProcessMask(fst_, handle);
    const auto on_change = [](void* self, std::uint64_t time, fstHandle handle,
                              const unsigned char* value) {
      static_cast<Translator*>(self)->write_change(time, handle,
                                                   reinterpret_cast<const char*>(value));
    };
    if (fstReaderIterBlocks(fst_, on_change, this, nullptr) == 0) return false;
    move_to(fstReaderGetEndTime(fst_));
    return fstReaderGetFseekFailed(fst_) == 0;
  }

 private:
  void write_change(std::uint64_t time, fstHandle handle, std::string_view value) {
    if (time != time_) move_to(time);
    out_.write("b");
    out_.write(value);
    write_line(' ', handle);
  }

  void move_to(std::uint64_t time) {
    for (; gaps_ < fstReaderGetNumberDumpActivityChanges(fst_); ++gaps_) {
      const std::uint64_t at = fstReaderGetDumpActivityChangeTime(fst_, gaps_);
      if (at > time) break;
      write_line('#', at);
      const bool on = fstReaderGetDumpActivityChangeValue(fst_, gaps_) != 0;
      out_.write(on ? "$dumpon $end\n" : "$dumpoff $end\n");
    }
    write_line('#', time);
    time_ = time;
    out_.progress();
  }

  void write_line(char first, std::uint64_t number) {
    std::array<char, 24> line{first};
    char* end = std::to_chars(&line[1], &line.back(), number).ptr;
    *end++ = '\n';
    out_.write({line.data(), end});
  }

  void* fst_;
  ChildOutput& out_;
  std::uint64_t time_ = UINT64_MAX;
  std::uint32_t gaps_ = 0;
};

class Translation final : public TextSource {
 public:
  Translation(const std::string& path, std::uint64_t size,
              const std::function<bool(Translator&)>& work)
      : path_(path), child_(limits_for(size), [&](ChildOutput& out) {
          void* fst = fstReaderOpen(path.c_str());
          Translator translator(fst, out);
          return fst != nullptr && work(translator);
        }) {}

  std::size_t read(std::span<char> buffer) override { return child_.read(buffer); }
  std::string trouble() override {
    return child_.succeeded() ? "" : "a compressed block is damaged, or holds no changes";
  }
  std::string place(std::uint64_t /*line*/) const override { return path_; }

 private:
  /// Far more than a sound file of this size needs.
  static Child::Limits limits_for(std::uint64_t size) {
    return {static_cast<unsigned>(2 + size / 20'000), (std::uint64_t{2} << 30) + 1000 * size};
  }

  std::string path_;
  Child child_;
};

class FstFile final : public WaveReader {
 public:
  FstFile(std::string path, Time tick) : path_(std::move(path)), size_(BlockWalk(path_).check()) {
    Words words(std::make_unique<Translation>(path_, size_, &Translator::write_header));
    header_ = read_vcd_header(words, tick);
  }

  const std::vector<Signal>& signals() const override { return header_.signals; }
  std::uint64_t unit_fs() const override { return header_.unit_fs; }
  Time sample_period() const override { return {}; }

  void read(std::span<const std::uint32_t> nets, WaveListener& listener) override {
    Words words(std::make_unique<Translation>(path_, size_, [&](Translator& translator) {
      std::vector<fstHandle> handles;
      for (const std::uint32_t net : nets)
        handles.push_back(std::stoul(header_.codes.all().at(net)));
      return translator.write_changes(handles);
    }));
    read_vcd_changes(words, header_, nets, listener);
  }

 private:
  std::string path_;
  std::uint64_t size_;
  VcdHeader header_;
};

}  // namespace

// The type of the first block, and the high bytes of its length.
bool begins_like_fst(std::string_view start) {
  const auto type = static_cast<unsigned char>(start.front());
  return (type == FST_BL_HDR || type == FST_BL_ZWRAPPER) && (start.size() < 2 || start[1] == 0);
}

std::unique_ptr<WaveReader> open_fst(const std::string& path, Time tick) {
  return std::make_unique<FstFile>(path, tick);
}

}  // namespace veriflash::replay
