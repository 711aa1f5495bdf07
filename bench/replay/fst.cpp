#include "replay/fst.hpp"

#include <functional>
#include <new>
#include <optional>
#include <utility>

#include "fst/vcd_text.hpp"
#include "replay/vcd.hpp"

namespace veriflash::replay {
namespace {

/// Text that is made piece by piece, up to an empty piece or to damage.
class Translation final : public TextSource {
 public:
  Translation(std::string path, std::function<std::string_view()> more)
      : path_(std::move(path)), more_(std::move(more)) {}

  std::size_t read(std::span<char> buffer) override {
    try {
      if (piece_.empty() && trouble_.empty()) piece_ = more_();
    } catch (const fst::Damage& damage) {
      trouble_ = damage.what();
    } catch (const std::bad_alloc&) {
      trouble_ = "a compressed block is damaged, or too large for the memory";
    }
    const std::size_t size = piece_.copy(buffer.data(), buffer.size());
    piece_.remove_prefix(size);
    return size;
  }

  std::string trouble() override { return trouble_; }
  std::string place(std::uint64_t /*line*/) const override { return path_; }

 private:
  std::string path_;
  std::function<std::string_view()> more_;
  std::string_view piece_;
  std::string trouble_;
};

class FstFile final : public WaveReader {
 public:
  FstFile(const std::string& path, Time tick) : archive_(path) {
    std::string text;
    Words words(std::make_unique<Translation>(path, [&]() -> std::string_view {
      if (!text.empty()) return {};
      return text = fst::vcd_header(archive_, fst::Hierarchy(archive_));
    }));
    header_ = read_vcd_header(words, tick);
  }

  const std::vector<Signal>& signals() const override { return header_.signals; }
  std::uint64_t unit_fs() const override { return header_.unit_fs; }
  Time sample_period() const override { return {}; }

  // Both formats number their nets as they first appear.
  void read(std::span<const std::uint32_t> nets, WaveListener& listener) override {
    std::optional<fst::VcdChanges> changes;
    Words words(std::make_unique<Translation>(archive_.path(), [&] {
      if (!changes) changes.emplace(archive_, nets);
      return changes->more();
    }));
    read_vcd_changes(words, header_, nets, listener);
  }

 private:
  fst::Archive archive_;
  VcdHeader header_;
};

}  // namespace

std::unique_ptr<WaveReader> open_fst(const std::string& path, Time tick) {
  return std::make_unique<FstFile>(path, tick);
}

}  // namespace veriflash::replay
