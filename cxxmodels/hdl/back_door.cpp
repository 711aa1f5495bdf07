#include "hdl/back_door.hpp"

#include "core/text.hpp"

namespace veriflash::hdl {
namespace {

BackDoorAnswer obey(Chip& chip, const std::string& verb, const std::string& text,
                    const std::string& options, std::uint64_t number, int value) {
  if (verb == "read_byte") return {chip.read(number, 1).front()};
  if (verb == "errors") return {chip.errors()};
  if (verb == "warnings") return {chip.warnings()};
  if (verb == "count") return {chip.count(text)};
  if (verb == "findings") return {chip.findings().size()};
  if (verb == "finding") {
    if (number >= chip.findings().size()) {
      fail("there is no finding {}; findings() is {}", number, chip.findings().size());
    }
    const std::string lines = finding_text(chip.instance().name(), chip.findings()[number]);
    return {0, lines.substr(0, lines.find('\n'))};
  }
  if (verb == "write_byte") {
    chip.write(number, {static_cast<std::uint8_t>(value)});
  } else if (verb == "sample") {
    chip.sample();
  } else if (verb == "load") {
    chip.load(text, options);
  } else if (verb == "dump") {
    chip.dump(text, options);
  } else if (verb == "inject") {
    chip.inject(text);
  } else if (verb == "save_state") {
    chip.save_state(text);
  } else {
    fail("the shells are from another release than the library");
  }
  return {};
}

}  // namespace

BackDoorAnswer back_door(Slot& slot, Ticks now, const std::string& verb, const std::string& text,
                         const std::string& options, std::uint64_t number, int value) {
  try {
    if (!slot.closed) slot.catch_up(now);
    return obey(slot.chip(), verb, text, options, number, value);
  } catch (const Error& error) {
    fail("{}.{}(): {}", slot.instance().name(), verb, error.what());
  }
}

}  // namespace veriflash::hdl
