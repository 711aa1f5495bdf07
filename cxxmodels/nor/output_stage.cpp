#include "nor/output_stage.hpp"

namespace veriflash::nor {

void OutputStage::apply(const Change& change, const ReadPath& read_path, const Part& part) {
  const Time now = change.at();
  const Levels& was = change.was;
  const Levels& is = change.is;
  const Delays& delays = part.delays;
  if (!is.powered) {
    window_.close(now, now);
    reading_ = {};
    access_ = {Time()};
    width_settles_ = {};
    toggles_ = 0;
    page_open_ = false;
    return;
  }

  const bool moved = change.moved_bits() != 0 || was.identify != is.identify;
  const bool in_page = moved && stays_in_page(change, part);
  const bool selected = is.selected && !was.selected;
  if (moved) await(now + (in_page ? delays.Tpa : delays.Taa), in_page ? "Tpa" : "Taa");
  if (selected) await(now + delays.Tce, "Tce");
  if (!is.selected || is.strobing || is.in_reset) {
    page_open_ = false;
  } else if (selected || (moved && !in_page)) {
    page_open_ = read_path.pages() && !is.identify;
  }
  // With CE# and OE# held low, it is RESET# that begins the read.
  if (was.in_reset && is.reading) await(now + part.limits.Trh, "Trh");
  const bool resized = was.byte_mode != is.byte_mode && was.powered;
  if (resized) change_width(change, delays);
  if (change.pins.changed(oe_n) || (was.strobing && is.reading)) await(now + delays.Toe, "Toe");

  if (change.read_ended()) {
    window_.close(now + delays.Toh, now + delays.Tdf);
  } else if (launches(change)) {
    launch(change, read_path, delays);
  }
  if (change.fell(we_n) && gives_way_) window_.give_way(now, nets_);
}

void OutputStage::change_width(const Change& change, const Delays& delays) {
  const Time now = change.at();
  if (!change.is.byte_mode) {
    width_settles_ = now + delays.Tfhqv;
    await(width_settles_, "Tfhqv");
  } else {
    const bool driving_high_lanes = (at(now, false).driven & kHighLanes) != 0;
    width_settles_ = driving_high_lanes ? now + delays.Tflqz : now;
  }
}

void OutputStage::launch(const Change& change, const ReadPath& read_path, const Delays& delays) {
  const Time now = change.at();
  const Levels& is = change.is;
  reading_ = read_path.read(is.address, is.byte_mode, is.identify, now);
  if (change.read_began()) toggles_ ^= reading_.toggling;
  reading_.value |= toggles_ & reading_.toggle_bits;
  if ((is.address_unknown & reading_.address_bits) != 0) reading_.undefined = kAllLanes;
  page_open_ = reading_.paged();
  window_.launch(now, kAllLanes, reading_.value, now + delays.Toh, access_.at, reading_.undefined);
}

// Status bits change during a read. But when the operation ends only Q7 changes, which is why the
// datasheet's polling flows read once more.
void OutputStage::refresh(const Levels& levels, const ReadPath& read_path, Time now) {
  if (!levels.reading || reading_.source != Source::status) return;
  const Reading fresh = read_path.read(levels.address, levels.byte_mode, levels.identify, now);
  if (fresh.source == Source::status) {
    reading_.value = fresh.value | (toggles_ & fresh.toggle_bits);
  } else {
    reading_.value = (reading_.value & ~kQ7) | (fresh.value & kQ7);
    reading_.toggling = 0;
  }
  reading_.undefined = (reading_.undefined & ~kQ7) | (fresh.undefined & kQ7);
  window_.update(reading_.value, reading_.undefined);
}

}  // namespace veriflash::nor
