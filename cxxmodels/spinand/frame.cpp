#include "spinand/frame.hpp"

#include "core/text.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {

void Frame::open(Time now) {
  opened_at_ = now;
  clocks_ = 0;
  command_ = nullptr;
  unknown_reported_ = false;
  shifted_bit_ = 0;
  enter(Phase::opcode);
}

/// Moves on to `phase`, or to the first one after it that the command has.
void Frame::enter(Phase phase) {
  if (phase == Phase::lead && shape_.lead_clocks == 0) phase = Phase::address;
  if (phase == Phase::address && shape_.address_bytes == 0) phase = Phase::dummy;
  if (phase == Phase::dummy && shape_.dummy_clocks == 0) phase = Phase::data_in;
  if (phase == Phase::data_in && shape_.data != Data::in) phase = Phase::data_out;
  if (phase == Phase::data_out && shape_.data != Data::out) phase = Phase::complete;

  phase_ = phase;
  bits_ = value_ = unknown_ = 0;
  bits_per_clock_ = 1;
  field_bits_ = 8;
  if (phase == Phase::lead) field_bits_ = shape_.lead_clocks;
  if (phase == Phase::dummy) field_bits_ = shape_.dummy_clocks;
  if (phase == Phase::address) {
    bits_per_clock_ = shape_.address_lanes;
    field_bits_ = shape_.address_bytes * 8U;
  }
  if (phase == Phase::data_in || phase == Phase::data_out) bits_per_clock_ = shape_.data_lanes;
  const bool input = phase == Phase::opcode || phase == Phase::address || phase == Phase::data_in;
  sampled_lanes_ = input ? lowest_lanes(bits_per_clock_) : 0;
}

void Frame::finish_field(Time now) {
  switch (phase_) {
    case Phase::opcode:
      return finish_opcode(now);
    case Phase::lead:
      return enter(Phase::address);
    case Phase::address:
      return finish_address(now);
    case Phase::dummy:
      return enter(Phase::data_in);
    case Phase::data_in:
      return finish_input_byte(now);
    case Phase::data_out:
      decoder_.byte_read(now);
      break;
    default:
      break;
  }
  bits_ = 0;
}

void Frame::finish_opcode(Time now) {
  if (unknown_ != 0) {
    report_unknown_bits(now, "the opcode");
    return enter(Phase::ignored);
  }
  command_ = decoder_.begin(static_cast<std::uint8_t>(value_), opened_at_, now);
  if (command_ == nullptr) return enter(Phase::ignored);
  shape_ = decoder_.shape();
  enter(Phase::lead);
}

void Frame::finish_address(Time now) {
  if ((unknown_ & decoder_.address_mask()) != 0) {
    report_unknown_bits(now, "the address of " + describe(*command_));
    return abandon(now);
  }
  decoder_.set_address(value_ & ~unknown_, now);
  enter(Phase::dummy);
}

void Frame::finish_input_byte(Time now) {
  if (unknown_ != 0 && !unknown_reported_) {
    report_unknown_bits(now, "the data of " + describe(*command_));
  }
  decoder_.byte_written(static_cast<std::uint8_t>(value_), now);
  if (command_->exact_clocks() == 0) {
    bits_ = value_ = unknown_ = 0;
  } else if (unknown_ != 0) {
    abandon(now);
  } else {
    enter(Phase::complete);
  }
}

void Frame::close(Time now, bool wp_low) {
  if (phase_ == Phase::opcode) {
    if (clocks_ > 0) {
      report_length(now, format("CS# rose after {} of an opcode's 8 clocks", clocks_));
    }
  } else if (phase_ != Phase::ignored) {
    const unsigned exact = command_->exact_clocks();
    if (exact != 0 && clocks_ != exact) {
      report_length(now, format("CS# rose after {} clocks of {}, which takes exactly {}; the "
                                "command is rejected",
                                clocks_, describe(*command_), exact));
      return drop(now);
    }
    if (shape_.data == Data::in && (phase_ == Phase::address || bits_ != 0)) {
      report_length(
          now, format("CS# rose after {} clocks of {}, inside {}", clocks_, describe(*command_),
                      phase_ == Phase::address ? "its address; nothing is loaded"
                                               : "a byte; that byte is lost"));
    }
    decoder_.end(now, wp_low);
  }
  phase_ = Phase::closed;
}

void Frame::abandon(Time now) {
  if (!is_open()) return;
  if (command_ != nullptr && phase_ != Phase::ignored) decoder_.cancel(now);
  enter(Phase::ignored);
}

void Frame::follow_output(Time now, std::uint16_t bus) {
  if (phase_ != Phase::data_out || bits_per_clock_ != 1) return;
  const std::uint8_t bit = 0x80 >> shifted_bit_;
  followed_ = (bus & 0b10) != 0 ? followed_ | bit : followed_ & ~bit;
  if (shifted_bit_ == 7) decoder_.follow_byte(followed_, now);
}

void Frame::report_unknown_bits(Time now, std::string_view field) {
  unknown_reported_ = true;
  checker_.report(Rule::unknown_level, now, format("a bit of {} is X or floating", field));
}

void Frame::report_length(Time now, std::string message) {
  checker_.report(Rule::frame_length, now, std::move(message),
                  {"CS# fell at " + in_ns(opened_at_)});
}

}  // namespace veriflash::spinand
