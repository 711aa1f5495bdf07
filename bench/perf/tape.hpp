// A file of words, which one program records and another plays back.
#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace veriflash::bench {

#ifdef VF_RECORDING
constexpr bool kRecording = true;
#else
constexpr bool kRecording = false;
#endif

/// Its path is $VF_TAPE and a suffix. The end of the process flushes it.
class Tape {
 public:
  explicit Tape(const char* suffix) {
    const char* stem = std::getenv("VF_TAPE");
    if (stem != nullptr)
      file_ = std::fopen((std::string(stem) + suffix).c_str(), kRecording ? "wb" : "rb");
    if (file_ == nullptr) give_up("VF_TAPE must name the tapes");
  }

  void record(std::uint64_t word) { std::fwrite(&word, sizeof word, 1, file_); }

  std::uint64_t play() {
    if (next_ == count_) {
      count_ = std::fread(buffer_.data(), sizeof buffer_[0], buffer_.size(), file_);
      next_ = 0;
      if (count_ == 0) give_up("the tape is from a shorter run");
    }
    return buffer_[next_++];
  }

 private:
  [[noreturn]] static void give_up(const char* why) {
    std::fprintf(stderr, "%s\n", why);
    std::_Exit(2);
  }

  std::FILE* file_ = nullptr;
  std::array<std::uint64_t, 4096> buffer_{};
  std::size_t count_ = 0;
  std::size_t next_ = 0;
};

}  // namespace veriflash::bench
