// The ports of a Verilated top, by address, so that the rig is compiled once for all tops.
#pragma once

#include <cstdint>

namespace veriflash::bench {

using Bit = std::uint8_t;

// A port of up to 32 bits. Verilator gives it the smallest type that holds it.
class Word {
 public:
  Word() = default;
  template <class T>
  explicit Word(T* port) : port_(port), bytes_(sizeof(T)) {
    static_assert(sizeof(T) <= 4);
  }

  unsigned bytes() const { return bytes_; }

  std::uint32_t get() const {
    if (bytes_ == 1) return *static_cast<std::uint8_t*>(port_);
    if (bytes_ == 2) return *static_cast<std::uint16_t*>(port_);
    return *static_cast<std::uint32_t*>(port_);
  }

  void set(std::uint32_t value) const {
    if (bytes_ == 1) {
      *static_cast<std::uint8_t*>(port_) = value;
    } else if (bytes_ == 2) {
      *static_cast<std::uint16_t*>(port_) = value;
    } else {
      *static_cast<std::uint32_t*>(port_) = value;
    }
  }

 private:
  void* port_ = nullptr;
  unsigned bytes_ = 0;
};

struct LiteSignals {
  Word awaddr, wdata, araddr, rdata;
  Bit *awvalid, *awready, *wstrb, *wvalid, *wready, *bresp, *bvalid, *bready;
  Bit *arvalid, *arready, *rresp, *rvalid, *rready;
};

// A null pointer stands for a port that the top does not have.
struct StreamSignals {
  Word data;
  Bit* valid = nullptr;
  Bit* ready = nullptr;
  Bit* last = nullptr;
  Bit* keep = nullptr;
};

struct Signals {
  Bit *clk, *rst_n, *vcc, *irq;
  LiteSignals lite;
  StreamSignals source, sink;
  Bit* clk90 = nullptr;
  const Bit* need_clk90 = nullptr;
  const std::uint32_t* idle_clocks = nullptr;
  std::uint32_t* skip_clocks = nullptr;
  Bit* skip = nullptr;
};

}  // namespace veriflash::bench
