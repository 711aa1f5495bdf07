// Ties one VHDL shell to its chip.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>

#include "hdl/host.hpp"
#include "vhdl/logic.hpp"

namespace veriflash::vhdl {

// The records of vf_foreign.vhd, which describes their fields.

struct InputRecord {
  Vector<34> pins;
  Vector<16> sensed;
  Vector<16> host_oe;
};

struct OutputRecord {
  Vector<16> drive;
  Vector<16> enable;
  Logic ready;
};

struct AnswerRecord {
  std::int64_t alarm;
  std::int32_t errors;
  OutputRecord outputs;
  bool has_news;
  bool stop;
};

struct NewsRecord {
  Vector<8> command;
  Vector<32> address;
  Vector<8> state;
  Logic busy;
  std::array<Vector<8>, 32> rule;
  Vector<32> findings;
  Vector<64> time_ps;
  Vector<64> since_ps;
};

/// `number`, or the highest VHDL integer if it is more.
std::int32_t as_integer(std::uint64_t number);

class Binding {
 public:
  explicit Binding(hdl::ShellSpec spec) : spec_(std::move(spec)) {}

  const std::string& name() const { return spec_.instance; }
  void set_name(std::string name) { spec_.instance = std::move(name); }
  /// Makes the chip, which reads its files and will write them at exit. Only the first call acts.
  void open();
  hdl::Slot& slot() const { return *slot_; }

  void step(hdl::Ticks now, const InputRecord& inputs, const OutputRecord& shown,
            AnswerRecord& answer);
  NewsRecord news() const;

 private:
  Pins pins_of(const InputRecord& inputs, const OutputRecord& shown) const;
  OutputRecord record_of(const Outputs& out) const;
  hdl::Ticks next_alarm(hdl::Ticks now);

  hdl::ShellSpec spec_;
  hdl::Slot* slot_ = nullptr;
  hdl::Ticks alarm_ = 0;
  bool told_of_end_of_time_ = false;
};

}  // namespace veriflash::vhdl
