// From the address and enables to the data pins: access times, page mode and the toggle bits.
//
//   a     ==X== page P, word 0 ==X= word 1 =X== page Q ==
//   dq    ---<xxxxxxxxxxxxx| D0  xxxx|  D1  xxxxxxxxxxxxx|
//           |---- Taa -----|     |Tpa|      |--- Taa ----|
#pragma once

#include "core/capture.hpp"
#include "core/output_window.hpp"
#include "nor/levels.hpp"
#include "nor/read_path.hpp"

namespace veriflash::nor {

/// A small value that never changes the read path, so that `preview` can work on a copy.
class OutputStage {
 public:
  explicit OutputStage(const Context& context)
      : window_(context.options.windows), nets_(context.nets), gives_way_(context.shares_wires()) {}

  /// Whether `change` can alter the outputs.
  bool concerns(const Change& change) const {
    if (change.pins.still()) return false;
    return change.was.reading || change.is.reading || change.was.byte_mode != change.is.byte_mode ||
           change.was.powered != change.is.powered || (change.fell(we_n) && gives_way_);
  }
  /// Whether `change` begins an access.
  static bool launches(const Change& change) {
    return change.is.reading && (!change.was.reading || change.moved_bits() != 0 ||
                                 change.was.identify != change.is.identify ||
                                 change.was.byte_mode != change.is.byte_mode);
  }

  void apply(const Change& change, const ReadPath& read_path, const Part& part);
  /// Follows a change of the device's state in the middle of a read.
  void refresh(const Levels& levels, const ReadPath& read_path, Time now);

  Outputs at(Time now, bool byte_mode) const {
    Outputs out = window_.at(now);
    const bool changing_width = now < width_settles_;
    if (out.driven == 0 || (!byte_mode && !changing_width)) return out;
    if (changing_width) out.next = earlier(out.next, width_settles_);
    if (byte_mode && changing_width) {
      out.bus ^= kHighLanes & ~out.invalid;
      out.invalid |= kHighLanes;
    } else {
      out.driven &= kLowLanes;
      out.invalid &= kLowLanes;
      out.bus &= kLowLanes;
    }
    return out;
  }

  /// Whether the address moves within the open page.
  bool stays_in_page(const Change& change, const Part& part) const {
    return page_open_ && change.is.selected && change.moved_bits() < part.page_bytes &&
           change.was.identify == change.is.identify;
  }

  // The present access, or the last one.
  const Reading& reading() const { return reading_; }
  Time valid_from() const { return access_.at; }
  Bound access() const { return access_; }
  Time float_at() const { return window_.float_at(); }

 private:
  void change_width(const Change& change, const Delays& delays);
  void launch(const Change& change, const ReadPath& read_path, const Delays& delays);
  void await(Time time, const char* row) {
    if (time > access_.at) access_ = {time, row};
  }

  OutputWindow window_;
  Reading reading_;
  Bound access_{Time()};  ///< When every access time that has begun is over.
  Time width_settles_;    ///< When Q15..Q8 follow BYTE#.
  std::uint16_t toggles_ = 0;
  bool page_open_ = false;
  Nets nets_;
  bool gives_way_;
};

}  // namespace veriflash::nor
