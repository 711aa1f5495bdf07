// Turns cycles into commands: it collects each sequence, and admits what the chip's state allows.
#pragma once

#include "nand/read_path.hpp"
#include "nand/write_path.hpp"

namespace veriflash::nand {

class Decoder {
 public:
  Decoder(Context& context, const Part& part, const AcTable& ac, const Features& features,
          Engine& engine, ReadPath& read_path, WritePath& write_path)
      : context_(context),
        part_(part),
        ac_(ac),
        features_(features),
        engine_(engine),
        read_path_(read_path),
        write_path_(write_path) {}

  void power_on(bool power_up_seen);
  void write_protect(Level wp, Time now);

  void command(Opcode opcode, Time now);
  void address(std::uint8_t byte, Time now);
  void data(std::uint16_t word, Time now);
  void read(Time now);
  /// Ends the sequence after a finding. Its remaining cycles cause no further findings.
  void drop_sequence();

  /// Whether a data cycle now loads the page, and so uses all lanes and starts nothing.
  bool loading() const { return sequence_.open && loads_data(sequence_.opener); }
  const Sequence& sequence() const { return sequence_; }
  std::uint32_t last_address() const { return last_address_; }

 private:
  /// A 00h that ended a status poll too soon. It is a mistake only if the host builds on it.
  struct EarlyReturn {
    Time at;
    std::string note;
  };

  bool admit(Opcode opcode, Time now);
  bool continues_sequence(Opcode opcode) const;
  void leave_sequence(Opcode next, Time now);
  void assume_ready(Time now);
  std::uint32_t take_bits(std::uint64_t value, std::uint32_t count, std::string_view what,
                          Time now);

  // These give false after a finding that ends the sequence.
  bool execute(Opcode opcode, Time now);
  bool on_address_complete(Time now);
  bool take_row(Time now);

  // These report a cycle that the chip cannot take, and drop the sequence.
  bool powering_up(std::string_view cycle, Time now);
  bool addressed(std::string_view cycle, Time now);
  void refuse_as_busy(Opcode opcode, unsigned die, Time now);
  void refuse_early_return(Time now);
  void reject(Rule rule, Time now, std::string message, std::vector<std::string> notes = {});

  Context& context_;
  Checker& checker_ = context_.checker;
  const Part& part_;
  const AcTable& ac_;
  const Features& features_;
  Engine& engine_;
  ReadPath& read_path_;
  WritePath& write_path_;

  Sequence sequence_;
  std::uint32_t last_address_ = 0;
  Time measured_start_ = Time::never();  ///< The last start of an operation that tWB has seen.
  std::optional<EarlyReturn> early_return_;
  bool skipping_ = false;         ///< The rest of a rejected sequence is dropped in silence.
  bool skipped_address_ = false;  ///< That sequence had an address, so a 31h belongs to it.
};

}  // namespace veriflash::nand
