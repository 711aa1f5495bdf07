// Verilator builds a top for one wave format only, so a VCD is written as FST and then converted.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "harness/verilated/crash_guard.hpp"
#include "harness/wave.hpp"

class VerilatedFstC;

namespace veriflash::bench {

class VerilatedWave final : public Wave {
 public:
  /// `attach` hands the writer to the top.
  VerilatedWave(std::string path, const std::vector<std::string>& scopes,
                const std::function<void(VerilatedFstC&)>& attach);
  ~VerilatedWave() override;

  void dump(Time now) override;
  void close() override;

 private:
  template <class Work>
  void use_writer(const Work& work);

  CrashGuard guard_;
  std::string path_;
  std::string fst_path_;
  std::unique_ptr<VerilatedFstC> fst_;  ///< Null once it has crashed.
};

}  // namespace veriflash::bench
