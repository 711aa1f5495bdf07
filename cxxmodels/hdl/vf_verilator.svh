// Time, timers and two-state pins on Verilator. The shells have no timescale of their own there,
// since a finer precision would change what a tick means to the user's C++ loop.

import "DPI-C" function longint vf_dpi_connect(
    input int vf_shell, input longint vf_clock, input longint vf_context,
    input longint vf_shown_address, input longint vf_wake_address);

function automatic longint vf_now();
  return $c64("vlSymsp->_vm_contextp__->time()");
endfunction

function automatic int vf_precision_now();
  return $c32("vlSymsp->_vm_contextp__->timeprecision()");
endfunction

// Asking for a plusarg is fatal if the testbench never called commandArgs(). Adding none mends that.
function automatic void vf_allow_plusargs();
  $c("vlSymsp->_vm_contextp__->commandArgsAdd(0, nullptr);");
endfunction

function automatic int vf_tracing_now();
  return $c32("(VM_TRACE && vlSymsp->_vm_contextp__->calcUnusedSigs())");
endfunction

`ifdef VERILATOR_TIMING

import "DPI-C" function longint vf_dpi_wake(
    input int vf_shell, input longint vf_time, output longint vf_timer);

localparam int VfTimer = VfNews + 1;

/* verilator lint_off BLKANDNBLK */
logic [63:0] vf_shown = VfIdle;
logic [63:0] vf_wake = 0;

// Which time unit scales a delay differs between releases, so it is measured: the first delay
// that moves time at all is one tick. No timer starts before that.
real vf_units_per_tick = 1e-16;

initial begin
  while (vf_now() == 0) begin
    vf_units_per_tick = vf_units_per_tick * 10.0;
    #(vf_units_per_tick);
  end
  vf_dpi_allow_timers(vf_id, longint'(1.0 / vf_units_per_tick));
  vf_wake++;
end

// A timer shows the chip's answer itself, which spares Verilator two rounds of scheduling at each
// deadline, and goes on to the next deadline unless another timer has it. Verilator's tracing
// misses what a forked process writes, so for a wave the timer also wakes the shell, which writes
// it again. A delay is cut to 32 bits of ticks unless it is a whole number of units.
`define VF_START_TIMER \
  if (vf_answer[VfTimer]) begin \
    fork begin \
      vf_delay = vf_dpi_timer(vf_id, vf_now()); \
      while (vf_delay != 0) begin \
        if (vf_delay > 64'd1 << 30) #(longint'(vf_delay * vf_units_per_tick)); \
        else #(vf_delay * vf_units_per_tick); \
        vf_shown = vf_dpi_wake(vf_id, vf_now(), vf_delay); \
        if (vf_shown[VfNews] || vf_tracing_now() != 0) vf_wake++; \
      end \
    end join_none \
  end

`else

// veriflash::sync() writes these two.
logic [63:0] vf_shown  /*verilator public_flat_rw*/ = VfIdle;
logic [63:0] vf_wake  /*verilator public_flat_rw*/ = 0;

`define VF_START_TIMER

`endif

function automatic void vf_connect(int vf_shell);
  longint vf_close_all = vf_dpi_connect(
      vf_shell,
      $c64("reinterpret_cast<QData>(+[](void* c) -> uint64_t {",
           " return static_cast<VerilatedContext*>(c)->time(); })"),
      $c64("reinterpret_cast<QData>(vlSymsp->_vm_contextp__)"),
`ifdef VERILATOR_TIMING
      0, 0);
`else
      $c64("reinterpret_cast<QData>(&", vf_shown, ")"),
      $c64("reinterpret_cast<QData>(&", vf_wake, ")"));
`endif
  // A $fatal or $stop aborts with no final block, just when the report and the log are wanted.
  $c("Verilated::addExitCb(reinterpret_cast<void (*)(void*)>(", vf_close_all, "), nullptr);");
endfunction

// $c keeps it a signal of its own: else a host that waits for it wakes at every datum.
wire vf_ready = $c1(vf_shown[VfReady]);

wire [63:0] vf_level_unknown = 0;
wire [VfLanes-1:0] vf_bus_unknown = 0;
wire [VfLanes-1:0] vf_drive = vf_shown[VfLanes-1:0];
// A floating lane reads 0 here, like one that the host drives low, and two drivers resolve as OR.
wire [VfLanes-1:0] vf_foreign_lanes = ~vf_shown[16+:VfLanes] | (vf_bus & ~vf_drive);
