#include "harness/wave.hpp"

#include <gtkwave/fstapi.h>
#include <unistd.h>
#include <verilated_fst_c.h>

#include <cstdio>
#include <exception>
#include <utility>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash::bench {
namespace {

using FstReader = std::unique_ptr<void, void (*)(void*)>;

/// Leaves out the times at which nothing changed: most clock edges, in a wave of the pins.
class VcdFile {
 public:
  explicit VcdFile(const std::string& path) : file_(path) {}

  void convert(void* fst) {
    const auto write = [](void* self, const char* bytes, std::size_t size) -> ssize_t {
      static_cast<VcdFile*>(self)->take({bytes, size});
      return static_cast<ssize_t>(size);
    };
    {
      const File stream(fopencookie(this, "w", {.write = write}));
      fstReaderProcessHier(fst, stream.get());
      fstReaderSetFacProcessMaskAll(fst);
      fstReaderIterBlocks(fst, nullptr, nullptr, stream.get());
    }
    if (error_) std::rethrow_exception(error_);
    file_.write(time_);
    file_.commit();
  }

 private:
  // This is called from C, so an error waits for the end.
  void take(std::string_view text) {
    std::string kept;
    for (const char c : text) {
      line_ += c;
      if (c != '\n') continue;
      if (line_[0] == '#') {
        time_ = line_;
      } else {
        kept += std::exchange(time_, "") + line_;
      }
      line_.clear();
    }
    try {
      if (!error_) file_.write(kept);
    } catch (const Error&) {
      error_ = std::current_exception();
    }
  }

  AtomicFile file_;
  std::string line_;
  std::string time_;  ///< The last time, while nothing has followed it.
  std::exception_ptr error_;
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
  if (fst_path_ != path_) VcdFile(path_).convert(reader.get());
}

}  // namespace veriflash::bench
