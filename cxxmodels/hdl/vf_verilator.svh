// Time, timers and two-state pins on Verilator. The shells have no timescale of their own there,
// since a finer precision would change what a tick means to the user's C++ loop.

`include "vf_verilator_context.svh"

`ifdef VERILATOR_TIMING
`include "vf_verilator_systemc.svh"
/* verilator lint_off BLKANDNBLK */
bit [63:0] vf_shown, vf_wake;
wire [63:0] vf_stamp = 0;
wire vf_ready = !vf_busy;
`else
// veriflash::sync() writes these.
bit [63:0] vf_shown  /*verilator public_flat_rw*/;
bit [63:0] vf_wake  /*verilator public_flat_rw*/;
bit [63:0] vf_stamp  /*verilator public_flat_rw*/;
wire vf_ready = !vf_shown[VfBusy];
`endif

function automatic longint vf_open(string vf_instance);
  longint vf_scope = vf_verilator_scope();
  longint vf_shell;
  $c("vf_verilator::enter(", vf_scope, ");");
  // Asking for a plusarg is fatal if the testbench never gave the context any. Adding none mends that.
  $c("Verilated::threadContextp()->commandArgsAdd(0, nullptr);");
  vf_shell = vf_open_chip(vf_instance, $c32("Verilated::threadContextp()->timeprecision()"),
                          $c32("vf_verilator::can_trace()"), 1);
  $c("vf_verilator::tie(", vf_shell, ", ", vf_scope, ");");
`ifdef VERILATOR_TIMING
  $c("vf_verilator::watch_ports();");
`else
  $c("vf_dpi_tie_variables(", vf_shell, ", &", vf_shown, ", &", vf_wake, ", &", vf_stamp, ");");
`endif
  $c("vf_verilator::leave();");
  return vf_shell;
endfunction

longint vf_id = vf_open($sformatf("%m"));

task automatic vf_finish();
  longint vf_scope = vf_verilator_scope();
  $c("vf_verilator::enter(", vf_scope, ");");
  $finish;
  $c("vf_verilator::leave();");
endtask

// The chip asks the design's context. $time is in a unit that may be too coarse, and with two
// contexts on one thread it is that of the wrong one.
function automatic longint vf_now();
  return 0;
endfunction

`ifdef VERILATOR_TIMING
// Up to 5.020, Verilator scales the delays of an inlined module by its parent's time unit.
/* verilator no_inline_module */

// A tick in this module's time unit. The context's precision does not tell, since a testbench may
// change it after Verilator has scaled the delays. So this compares $realtime with the context's
// time, which it sets to 1 for that moment if it is 0.
function automatic real vf_measure_tick();
  longint vf_scope = vf_verilator_scope();
  longint vf_ticks;
  real vf_length;
  $c("vf_verilator::enter(", vf_scope, ");");
  vf_ticks = $c64("Verilated::threadContextp()->time()");
  if (vf_ticks == 0) $c("Verilated::threadContextp()->time(1);");
  vf_length = $realtime / real'(vf_ticks == 0 ? 64'sd1 : vf_ticks);
  if (vf_ticks == 0) $c("Verilated::threadContextp()->time(0);");
  $c("vf_verilator::leave();");
  return vf_length;
endfunction

real vf_tick = vf_dpi_allow_timers(vf_id, vf_measure_tick());
longint vf_delay;

// A timer shows the chip's answer itself, which spares Verilator two rounds of scheduling at each
// deadline, and goes on to the next deadline unless another timer has it. Verilator's tracing
// misses what a forked process writes; but with a wave every answer is news, so the shell wakes and
// writes it again. On 5.006 a delay is cut to 32 bits of ticks unless it is a whole number of units.
task automatic vf_start_timer();
  fork begin
    vf_delay = vf_dpi_timer(vf_id, vf_now());
    while (vf_delay != 0) begin
      if (vf_delay > 64'd1 << 30) #(longint'(vf_delay * vf_tick));
      else #(vf_delay * vf_tick);
      vf_shown = vf_dpi_wake(vf_id, vf_now(), vf_delay);
      vf_busy = vf_shown[VfBusy];
      if (vf_shown[VfNews]) vf_wake++;
    end
    // Never runs. From 5.046 on, a delay that is no constant stops the build with ZERODLY unless the
    // design holds a #0. With this one, a testbench that built before goes on building.
    if (vf_delay < 0) #0;
  end join_none
endtask
`else
task automatic vf_start_timer();
endtask
`endif

wire [63:0] vf_level_unknown = 0;
wire [VfLanes-1:0] vf_bus_unknown = 0;
wire [VfLanes-1:0] vf_drive = vf_shown[VfLanes-1:0];
// A floating lane reads 0 here, like one that the host drives low, and two drivers resolve as OR.
wire [VfLanes-1:0] vf_foreign_lanes = ~vf_shown[16+:VfLanes] | (vf_bus & ~vf_drive);
