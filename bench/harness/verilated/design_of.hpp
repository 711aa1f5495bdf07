// Finds the ports of a Verilated top by their names. Include this in one file per top.
//
// Every top has clk_i, rst_ni, vcc_i (the chip's supply), irq_o and s_axil_*, and calls its shell
// `flash`. It may also have:
//
//   s_axis_t{data,valid,last,keep}_i, s_axis_tready_o    8, 16 or 32 bits; last and keep optional
//   m_axis_t{data,valid,last,keep}_o, m_axis_tready_i
//   clk90_i, need_clk90_o      clk_i a quarter period later, in the clocks that need it
//   idle_clocks_o[31:0]        how many coming clocks will change nothing but counters, provided
//                              that the AXI ports and the chip's outputs stand still
//   skip_i, skip_clocks_i[31:0]   a rising skip_i moves those counters on by so many clocks
#pragma once

#include <verilated_fst_c.h>

#include "harness/verilated/line_counts.hpp"
#include "harness/verilated/verilated_design.hpp"
#include "hdl/host.hpp"

namespace veriflash::bench {

template <class Top>
class DesignOf final : public VerilatedDesign {
 public:
  explicit DesignOf(const RigOptions& options) : VerilatedDesign(options), top(&context_, "") {
    Signals& s = signals_;
    s.clk = &top.clk_i;
    s.rst_n = &top.rst_ni;
    s.vcc = &top.vcc_i;
    s.irq = &top.irq_o;
    bind_lite(s.lite);
    bind_source(s.source);
    bind_sink(s.sink);
    if constexpr (requires { top.clk90_i; }) {
      s.clk90 = &top.clk90_i;
      s.need_clk90 = &top.need_clk90_o;
    }
    if constexpr (requires { top.idle_clocks_o; }) s.idle_clocks = &top.idle_clocks_o;
    if constexpr (requires { top.skip_i; }) {
      s.skip = &top.skip_i;
      s.skip_clocks = &top.skip_clocks_i;
    }
  }

  void eval() override { top.eval(); }
  void eval_at(Time time) override {
    context_.time(time.ps());
    hdl::sync_at(time.ps());
    top.eval();
  }
  void final() override {
    top.final();
    write_line_counts(context_);
  }

  Top top;

 private:
  void trace(VerilatedFstC& wave) override { top.trace(&wave, 99); }

  void bind_lite(LiteSignals& s) {
    s.awaddr = Word(&top.s_axil_awaddr_i);
    s.awvalid = &top.s_axil_awvalid_i;
    s.awready = &top.s_axil_awready_o;
    s.wdata = Word(&top.s_axil_wdata_i);
    s.wstrb = &top.s_axil_wstrb_i;
    s.wvalid = &top.s_axil_wvalid_i;
    s.wready = &top.s_axil_wready_o;
    s.bresp = &top.s_axil_bresp_o;
    s.bvalid = &top.s_axil_bvalid_o;
    s.bready = &top.s_axil_bready_i;
    s.araddr = Word(&top.s_axil_araddr_i);
    s.arvalid = &top.s_axil_arvalid_i;
    s.arready = &top.s_axil_arready_o;
    s.rdata = Word(&top.s_axil_rdata_o);
    s.rresp = &top.s_axil_rresp_o;
    s.rvalid = &top.s_axil_rvalid_o;
    s.rready = &top.s_axil_rready_i;
  }

  void bind_source(StreamSignals& s) {
    if constexpr (requires { top.s_axis_tdata_i; }) {
      s = {Word(&top.s_axis_tdata_i), &top.s_axis_tvalid_i, &top.s_axis_tready_o};
    }
    if constexpr (requires { top.s_axis_tlast_i; }) s.last = &top.s_axis_tlast_i;
    if constexpr (requires { top.s_axis_tkeep_i; }) s.keep = &top.s_axis_tkeep_i;
  }

  void bind_sink(StreamSignals& s) {
    if constexpr (requires { top.m_axis_tdata_o; }) {
      s = {Word(&top.m_axis_tdata_o), &top.m_axis_tvalid_o, &top.m_axis_tready_i};
    }
    if constexpr (requires { top.m_axis_tlast_o; }) s.last = &top.m_axis_tlast_o;
    if constexpr (requires { top.m_axis_tkeep_o; }) s.keep = &top.m_axis_tkeep_o;
  }
};

}  // namespace veriflash::bench
