// Plays a wave's host to a model, and makes the model as fast as the recorded chip was.
#pragma once

#include <cstdint>
#include <vector>

#include "chip/instance.hpp"
#include "core/family.hpp"
#include "replay/pin_levels.hpp"

namespace veriflash::replay {

class Player final : public WaveListener {
 public:
  /// With `gives_up`, it stops as soon as a shell's chip proves slower than the model.
  Player(const Wiring& wiring, Instance& instance, Time resolution, bool gives_up);

  /// Throws Error for a damaged wave.
  void play(WaveReader& wave);

  bool gave_up() const { return gave_up_; }
  bool had_gap() const { return had_gap_; }
  std::uint64_t cycles() const { return cycles_; }
  Time begin() const { return begin_; }
  Time end() const { return now_; }

 private:
  bool on_time(Time now) override;
  void on_change(std::uint32_t net, const Value& value, std::string_view digits) override;
  void on_gap() override;

  void play_instant();
  void power_shell();
  void catch_up();
  void step(Time at);
  void end_word();
  void follow_word(Time at, const Value& answer);
  void watch_ready_pin();
  void compare_busy();

  bool shows_word() const { return outputs_.invalid != outputs_.driven; }

  Instance& instance_;
  Model& model_;
  const WaveProfile& profile_;
  const bool shell_;
  const bool has_ready_pin_;
  const bool gives_up_;
  const Time grace_;
  PinLevels levels_;

  Time begin_ = Time::never();
  Time now_;
  bool changed_ = false;
  bool powered_by_shell_ = false;
  bool gave_up_ = false;
  bool had_gap_ = false;
  std::uint64_t cycles_ = 0;

  // As they were before `now_`.
  Pins pins_{.unknown = UINT64_MAX};
  Value answer_;
  bool ready_ = false;
  bool busy_ = false;

  Outputs outputs_;                   ///< The model's, at its last step.
  bool word_awaited_ = false;         ///< The strobe is over, and its word is not valid yet.
  Value early_answer_;                ///< The bus at the end of that strobe.
  Time unconfirmed_ = Time::never();  ///< Since when only the model has been busy.
};

}  // namespace veriflash::replay
