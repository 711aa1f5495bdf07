#include "harness/verilated/verilated_wave.hpp"

#include <unistd.h>
#include <verilated_fst_c.h>

#include <cstdio>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/files.hpp"
#include "core/text.hpp"
#include "fst/vcd_text.hpp"

namespace veriflash::bench {
namespace {

void write_vcd(const fst::Archive& archive, const std::string& path) {
  const fst::Hierarchy hierarchy(archive);
  std::vector<std::uint32_t> nets(hierarchy.nets());
  std::iota(nets.begin(), nets.end(), 0);
  AtomicFile file(path);
  file.write(fst::vcd_header(archive, hierarchy));
  fst::VcdChanges changes(archive, nets);
  for (std::string_view text = changes.more(); !text.empty(); text = changes.more()) {
    file.write(text);
  }
  file.commit();
}

}  // namespace

// On a full disk the writer of Verilator 5.006 dies of SIGBUS, and that of 5.052 aborts. That must
// cost the wave alone, and not the run's results.
template <class Work>
void VerilatedWave::use_writer(const Work& work) {
  if (!fst_ || guard_.survives(work)) return;
  std::ignore = fst_.release();
  std::remove((fst_path_ + ".hier").c_str());  // Where older writers keep the names until the end
}

VerilatedWave::VerilatedWave(std::string path, const std::vector<std::string>& scopes,
                             const std::function<void(VerilatedFstC&)>& attach)
    : path_(std::move(path)), fst_path_(path_), fst_(std::make_unique<VerilatedFstC>()) {
  if (extension_of(path_) == ".vcd") fst_path_ += format(".{}.fst", getpid());
  for (const std::string& scope : scopes) {
    fst_->dumpvars(1, scope);
    fst_->dumpvars(1, '.' + scope);  // Verilator 5.006 puts the model's empty name in front.
  }
  attach(*fst_);
  use_writer([&] { fst_->open(fst_path_.c_str()); });
}

VerilatedWave::~VerilatedWave() {
  use_writer([&] { fst_->close(); });
  if (fst_path_ != path_) std::remove(fst_path_.c_str());
}

void VerilatedWave::dump(Time now) {
  use_writer([&] { fst_->dump(static_cast<std::uint64_t>(now.ps())); });
}

void VerilatedWave::close() {
  const auto refuse = [&] { fail("{}: cannot write the wave; is the disk full?", path_); };
  use_writer([&] { fst_->close(); });
  if (!fst_) refuse();
  // A writer that survives keeps its errors to itself, so see whether the file can be read.
  std::unique_ptr<fst::Archive> archive;
  try {
    archive = std::make_unique<fst::Archive>(fst_path_);
  } catch (const Error&) {
    refuse();
  }
  try {
    if (fst_path_ != path_) write_vcd(*archive, path_);
  } catch (const fst::Damage&) {
    refuse();
  }
}

}  // namespace veriflash::bench
