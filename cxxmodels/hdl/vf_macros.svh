// What differs between simulators in the shells' own files.
`ifndef VF_MACROS_SVH
`define VF_MACROS_SVH

`ifdef VERILATOR
`define VF_TIME_UNITS
// The bus between a split shell and its host, for waves.
`define VF_RESOLVE(bus, host, host_oe) assign bus = (host & host_oe) | (vf_drive & vf_oe);
`else
`ifdef __ICARUS__
`define VF_TIME_UNITS
`else
`define VF_TIME_UNITS timeunit 1ps; timeprecision 1ps;
`endif
`define VF_RESOLVE(bus, host, host_oe) \
  bufif1 vf_host_pads[VfLanes-1:0] (bus, host, host_oe); \
  bufif1 vf_chip_pads[VfLanes-1:0] (bus, vf_drive, vf_oe);
`endif

// An inout shell's driver. On Icarus vf_drive floats where the data is not valid, and the X comes at
// the strength of a pull-up. A host that drives then shows through it.
`ifdef __ICARUS__
`define VF_DRIVE(bus) \
  assign bus = vf_drive; \
  bufif1 (pull0, pull1) vf_pads[VfLanes-1:0] (bus, 1'bx, vf_oe);
`else
`define VF_DRIVE(bus) bufif1 vf_pads[VfLanes-1:0] (bus, vf_drive, vf_oe);
`endif

`endif
