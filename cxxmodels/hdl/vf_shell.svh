// The body that all shells share. A shell declares, before including it:
//
//   VfFamily, VfSplit, VfLanes     its family, whether it is a split twin, the width of its bus
//   vf_a, vf_control               its address and other input pins, as in veriflash/pins.hpp
//   vf_bus, vf_host_oe             the bus (a twin: the host's value) and the host's enable
//
// and gets vf_drive, vf_oe and vf_ready. Names that begin with vf_ are private.

// A shell is a behavioural model that runs in zero time, not logic. Users' signals may have any
// name, and may be clocks, resets or data in their own design.
/* verilator lint_off BLKSEQ */
/* verilator lint_off SYNCASYNCNET */
/* verilator lint_off UNUSEDSIGNAL */
/* verilator lint_off VARHIDDEN */
/* verilator lint_off MULTIDRIVEN */

/* verilator tracing_on */
// The debug signals, which change only while a wave can be dumped.
logic [7:0] dbg_command = 0;  // The last opcode
logic [31:0] dbg_address = 0;  // The row on NAND, the byte address on NOR
logic [7:0] dbg_state = 0;  // waves/ has filters that name the states
logic dbg_busy = 0;
logic [8*32-1:0] dbg_rule = 0;  // The last rule broken, in ASCII
logic [31:0] dbg_findings = 0;  // Rises at each finding
logic [63:0] dbg_time_ps = 0;  // When it was, as these signals follow a little later
logic [63:0] dbg_since_ps = 0;  // When its gap began

/* verilator tracing_off */
/* verilator coverage_off */
`ifdef __ICARUS__
`include "vf_vpi.svh"
`else
`include "vf_dpi.svh"
`endif
`include "vf_back_door.svh"
