#include "harness/wave.hpp"

#include <gtkwave/fstapi.h>
#include <unistd.h>
#include <verilated_fst_c.h>

#include <cerrno>
#include <cstring>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash::bench {
namespace {

using FstReader = std::unique_ptr<void, void (*)(void*)>;

void write_vcd(void* fst, const std::string& path) {
  const File vcd(std::fopen(path.c_str(), "w"));
  if (vcd) {
    fstReaderProcessHier(fst, vcd.get());
    fstReaderSetFacProcessMaskAll(fst);
    fstReaderIterBlocks(fst, nullptr, nullptr, vcd.get());
  }
  if (!vcd || std::fflush(vcd.get()) != 0 || std::ferror(vcd.get()) != 0) {
    fail("{}: cannot write the wave: {}", path, std::strerror(errno));
  }
}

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
  for (const std::string& scope : scopes) fst_->dumpvars(1, scope);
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
  if (fst_path_ != path_) write_vcd(reader.get(), path_);
}

}  // namespace veriflash::bench
