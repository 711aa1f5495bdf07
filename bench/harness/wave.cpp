#include "harness/wave.hpp"

#include <gtkwave/fstapi.h>
#include <unistd.h>
#include <verilated_fst_c.h>

#include <cstdio>
#include <utility>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash::bench {
namespace {

using FstReader = std::unique_ptr<void, void (*)(void*)>;

/// The library's own converter would hide a full disk, and would list every clock edge in a wave of
/// the pins, though most of them change nothing there.
class VcdFile {
 public:
  VcdFile(void* fst, const std::string& path) : fst_(fst), file_(path) {}

  void convert() {
    write_header();
    const auto on_change = [](void* self, std::uint64_t time, fstHandle signal,
                              const unsigned char* value) {
      static_cast<VcdFile*>(self)->change(time, signal, reinterpret_cast<const char*>(value));
    };
    fstReaderSetFacProcessMaskAll(fst_);
    fstReaderIterBlocks(fst_, on_change, this, nullptr);
    move_to(fstReaderGetEndTime(fst_));
    file_.write(text_);
    file_.commit();
  }

 private:
  struct Signal {
    std::string prefix;
    std::string suffix;
  };

  void write_header() {
    text_ = "$version veriflash $end\n$timescale 1ps $end\n";
    signals_.resize(fstReaderGetMaxHandle(fst_) + 1);
    while (const fstHier* item = fstReaderIterateHier(fst_)) {
      if (item->htyp == FST_HT_SCOPE)
        text_ += format("$scope module {} $end\n", item->u.scope.name);
      if (item->htyp == FST_HT_UPSCOPE) text_ += "$upscope $end\n";
      if (item->htyp != FST_HT_VAR) continue;
      const auto& var = item->u.var;
      std::string code;
      for (fstHandle n = var.handle; n != 0; n = (n - 1) / 94) code += char('!' + (n - 1) % 94);
      text_ += format("$var wire {} {} {} $end\n", var.length, code, var.name);
      signals_[var.handle] = var.length == 1 ? Signal{"", code} : Signal{"b", ' ' + code};
    }
    text_ += "$enddefinitions $end\n";
  }

  void move_to(std::uint64_t time) {
    if (time != time_) text_ += format("#{}\n", time);
    time_ = time;
  }

  void change(std::uint64_t time, fstHandle handle, const char* value) {
    const Signal& signal = signals_[handle];
    move_to(time);
    text_.append(signal.prefix).append(value).append(signal.suffix).push_back('\n');
    if (text_.size() > 1 << 16) file_.write(std::exchange(text_, ""));
  }

  void* fst_;
  AtomicFile file_;
  std::vector<Signal> signals_;
  std::string text_;
  std::uint64_t time_ = UINT64_MAX;
};

}  // namespace

void require_wave_path(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension != ".fst" && extension != ".vcd") {
    fail("{}: a wave's name must end in .fst or .vcd", path);
  }
  require_writable(path);
}

Wave::Wave(Design& design, std::string path, const std::vector<std::string>& scopes)
    : path_(std::move(path)), fst_path_(path_), fst_(std::make_unique<VerilatedFstC>()) {
  if (extension_of(path_) == ".vcd") fst_path_ += format(".{}.fst", getpid());
  for (const std::string& scope : scopes) {
    fst_->dumpvars(1, scope);
    fst_->dumpvars(1, '.' + scope);  // Verilator 5.006 puts the model's empty name in front.
  }
  design.trace(*fst_);
  fst_->open(fst_path_.c_str());
}

Wave::~Wave() {
  fst_.reset();
  if (fst_path_ != path_) std::remove(fst_path_.c_str());
}

void Wave::dump(Time now) { fst_->dump(static_cast<std::uint64_t>(now.ps())); }

void Wave::close() {
  fst_->close();
  // The writer keeps its errors to itself, so see whether the file can be read.
  const FstReader reader(fstReaderOpen(fst_path_.c_str()), fstReaderClose);
  if (!reader) fail("{}: cannot write the wave; is the disk full?", path_);
  if (fst_path_ != path_) VcdFile(reader.get(), path_).convert();
}

}  // namespace veriflash::bench
