// The chip behind the pins: it owns the parts that turn cycles into operations.
#pragma once

#include "nand/decoder.hpp"

namespace veriflash::nand {

/// The names of `DebugState::state`.
std::span<const std::string_view> state_names();

class Device final : public BackDoor {
 public:
  Device(Context& context, const Part& part, const AcTable& ac);

  void power_on(Time now, bool pt_high, bool wait, bool power_up_seen);
  void power_off(Time now);
  DebugState debug() const;

  Decoder& decoder() { return decoder_; }
  const Decoder& decoder() const { return decoder_; }
  ReadPath& read_path() { return read_path_; }
  Engine& engine() { return engine_; }
  const Engine& engine() const { return engine_; }

  void peek(std::uint64_t address, std::span<std::uint8_t> bytes) const override {
    cells_.array().peek(address, bytes);
  }
  void poke(std::uint64_t address, nand_common::Bytes bytes) override {
    cells_.poke(address, bytes);
  }
  bool is_bad_block(std::uint32_t block) const override { return cells_.array().is_bad(block); }
  std::vector<Store> stores() override;
  void faults_changed() override { cells_.array().faults_changed(); }

 private:
  const Part& part_;
  Features features_;
  Cells cells_;
  Engine engine_;
  ReadPath read_path_;
  WritePath write_path_;
  Decoder decoder_;
};

}  // namespace veriflash::nand
