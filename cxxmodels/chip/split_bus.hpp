// Finds two chips that answer at once behind split shells, which cannot see each other's outputs.
//
// Two chips are taken to share a bus if their strobes and the host's data have been the same since
// the run began.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "chip/instance.hpp"

namespace veriflash {

/// One chip's watch on such a bus.
class SplitBus : public Observer {
 public:
  /// The valid data that the chips of one family and design put out at one instant.
  struct Answers {
    struct Answer {
      std::string chip;
      std::uint64_t history;
      std::uint16_t lanes;
      std::uint16_t value;
    };

    Time at;
    std::vector<Answer> answers;
  };

  /// Watches `chip` from now on.
  SplitBus(Instance& chip, std::shared_ptr<Answers> answers);
  SplitBus(const SplitBus&) = delete;
  SplitBus& operator=(const SplitBus&) = delete;
  ~SplitBus() override;

  const std::shared_ptr<Answers>& answers() const { return shared_; }
  void on_instant(Time at, const Pins& pins, const Outputs& outputs) override;

 private:
  void follow_host(Time at, const Pins& pins);

  Instance& chip_;
  std::shared_ptr<Answers> shared_;
  Pins last_;
  std::uint64_t history_ = 0;  ///< A hash of every change of the shared pins, and its time.
  bool reported_ = false;      ///< Since the chip began to drive.
};

}  // namespace veriflash
