// How a call to the QSPI or SPI NAND driver ended.
#pragma once

namespace veriflash::qspi {

enum class Status {
  ok,
  bad_request,
  no_controller,
  no_timing,
  stream_stalled,
  timeout,
  no_chip,
  no_parameter_page,
  no_capture_point,
  power_lost,
  locked,
  program_failed,
  erase_failed,
  uncorrectable,
  full,
};

constexpr const char* describe(Status status) {
  switch (status) {
    case Status::ok:
      return "ok";
    case Status::bad_request:
      return "the request is out of range";
    case Status::no_controller:
      return "vf_qspi_ctrl does not answer";
    case Status::no_timing:
      return "the controller's counts cannot meet the AC table at this clock";
    case Status::stream_stalled:
      return "a data stream stopped";
    case Status::timeout:
      return "the chip did not get ready";
    case Status::no_chip:
      return "no chip answers READ ID";
    case Status::no_parameter_page:
      return "the chip has no sound parameter page";
    case Status::no_capture_point:
      return "no capture delay reads right data";
    case Status::power_lost:
      return "the chip lost its settings, as after a power cut";
    case Status::locked:
      return "the chip's block protection cannot be lifted";
    case Status::program_failed:
      return "the chip reports a failed program";
    case Status::erase_failed:
      return "the chip reports a failed erase";
    case Status::full:
      return "the chip has too few good blocks";
    case Status::uncorrectable:
      return "a page has more bit errors than its ECC corrects";
  }
  return "";
}

}  // namespace veriflash::qspi
