// What the ONFI driver throws when it cannot go on.
#pragma once

#include <stdexcept>
#include <string>

namespace veriflash::onfi {

class Failure : public std::runtime_error {
 public:
  enum class Cause {
    unsupported,    ///< The request, the chip or the clock is beyond this controller or driver.
    controller,     ///< The controller or a DMA channel misbehaves.
    timeout,        ///< The chip did not get ready.
    no_answer,      ///< What came back is no chip's answer: it is absent, or has lost power.
    write_refused,  ///< WP# or block protection.
    uncorrectable,
    full  ///< The good blocks have run out.
  };

  Failure(Cause cause, const std::string& what) : std::runtime_error(what), cause_(cause) {}

  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

}  // namespace veriflash::onfi
