// Loads, program, erase, the OTP lock, the fuses and the bad-block links (sections 14 to 16).
#pragma once

#include "spinand/engine.hpp"

namespace veriflash::spinand {

class WritePath {
 public:
  WritePath(const Part& part, Checker& checker, Registers& registers, Cells& cells,
            PageCache& cache, Engine& engine)
      : part_(part),
        checker_(checker),
        registers_(registers),
        cells_(cells),
        cache_(cache),
        engine_(engine) {}

  /// At power-on and at a reset. With `history_unknown`, WEL may have been set.
  void clear_status(bool history_unknown);
  /// P_FAIL, E_FAIL and WEL, at their places in the status register.
  unsigned status() const;
  void set_write_enable(bool enabled) { write_enabled_ = enabled; }
  /// False, after a finding, if WEL is 0.
  bool require_write_enable(const Transfer& transfer, Time now);

  /// An opcode has arrived, be it accepted or not.
  void on_opcode(Action action);
  /// The address of a load has arrived.
  void begin_load(const Transfer& transfer);
  void load_byte(const Transfer& transfer, std::uint8_t value, Time now);
  void check_discarded_load(const Transfer& transfer, Time now);
  /// The next 02h or 32h may clear what was loaded without a finding.
  void release_load() { load_unused_ = false; }

  /// 10h, D8h or A1h.
  void start(const Transfer& transfer, Time now);
  /// Gives the outcome for the log.
  std::string_view finish(const Job& job, bool cut_short);

 private:
  void start_program(const Transfer& transfer, Time now);
  void start_page_program(const Transfer& transfer, Time now);
  void start_erase(const Transfer& transfer, Time now);
  void start_link(const Transfer& transfer, Time now);
  bool refuse_locked_block(const Transfer& transfer, Time now);
  void refuse(const Transfer& transfer, Rule rule, Time now, const std::string& why,
              std::vector<std::string> notes = {});

  const Part& part_;
  Checker& checker_;
  Registers& registers_;
  Cells& cells_;
  PageCache& cache_;
  Engine& engine_;

  std::optional<bool> write_enabled_ = false;  ///< Nothing, until a recording has shown WEL.
  bool program_failed_ = false;
  bool erase_failed_ = false;
  std::uint32_t column_ = 0;
  bool past_end_reported_ = false;
  bool load_unused_ = false;  ///< No 10h and no read of the cache has followed the last load.
  std::vector<std::uint8_t> discarded_;  ///< The unused load that this 02h or 32h has cleared.
};

}  // namespace veriflash::spinand
