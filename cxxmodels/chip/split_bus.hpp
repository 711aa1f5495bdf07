// Finds two chips that answer at once behind split shells, which cannot see each other's outputs.
//
// Two chips are taken to share a bus if their strobes, their address and the host's data have been
// the same since the run began.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>

#include "chip/instance.hpp"

namespace veriflash {

/// One chip's watch on such a bus.
class SplitBus : public Observer {
 public:
  struct Answer {
    Time at;
    std::shared_ptr<const std::string> chip;
    std::uint64_t history;
    std::uint16_t lanes;
    std::uint16_t value;
  };
  /// The valid data that the chips of one family and design put out last. A chip tells of an
  /// instant when it leaves it, so they are only nearly in the order of time.
  using Answers = std::deque<Answer>;

  /// Watches `chip` from now on.
  SplitBus(Instance& chip, std::shared_ptr<Answers> answers);
  SplitBus(const SplitBus&) = delete;
  SplitBus& operator=(const SplitBus&) = delete;
  ~SplitBus() override;

  const std::shared_ptr<Answers>& answers() const { return shared_; }
  void on_instant(Time at, const Pins& pins, const Outputs& outputs) override;

 private:
  void follow_host(Time at, const Pins& pins);
  void report(const Answer& other, unsigned lanes);

  Instance& chip_;
  std::shared_ptr<Answers> shared_;
  std::shared_ptr<const std::string> name_;
  std::uint64_t shared_pins_;
  Pins last_;
  std::uint64_t history_ = 0;  ///< A hash of every change of the shared pins, and its time.
  bool reported_ = false;      ///< Since the chip began to drive.
};

}  // namespace veriflash
