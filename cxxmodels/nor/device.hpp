// The chip above its pins. It owns the objects that decode and obey commands, and resets them.
#pragma once

#include "nor/decoder.hpp"

namespace veriflash::nor {

class Device final : public BackDoor {
 public:
  Device(Context& context, const Part& part);

  Decoder& decoder() { return decoder_; }
  const Decoder& decoder() const { return decoder_; }
  ReadPath& read_path() { return read_path_; }
  const ReadPath& read_path() const { return read_path_; }
  Engine& engine() { return engine_; }
  const Engine& engine() const { return engine_; }
  Journal& journal() { return journal_; }
  DebugState debug() const;

  /// `history_unknown` is for a recorded wave that begins with the power already on.
  void power_on(bool history_unknown);
  void power_off(Time now);
  void set_reset(bool low, Time now);
  void set_wp_acc(bool wp_low, bool acc);

  void peek(std::uint64_t address, std::span<std::uint8_t> bytes) const override;
  void poke(std::uint64_t address, std::span<const std::uint8_t> bytes) override;
  bool is_bad_block(std::uint32_t block) const override { return context_.faults.is_bad(block); }
  std::vector<Store> stores() override;
  void faults_changed() override;

 private:
  void to_read_mode(bool history_unknown);

  const Context& context_;
  Journal journal_;
  Cells cells_;
  Protection protection_;
  Engine engine_;
  Sequence sequence_;
  ReadPath read_path_;
  WritePath write_path_;
  CommandSets command_sets_;
  Decoder decoder_;
  bool powered_ = false;
  bool in_reset_ = false;
};

}  // namespace veriflash::nor
