// Time, timers and four-state pins in standard SystemVerilog, for simulators other than Verilator
// and Icarus. The shells count picoseconds there.

function automatic longint vf_now();
  return $time;
endfunction

function automatic int vf_precision_now();
  return -12;
endfunction

// There is no standard way to ask whether a wave is being dumped.
function automatic int vf_tracing_now();
`ifdef VERIFLASH_DEBUG_SIGNALS
  return 1;
`else
  return 0;
`endif
endfunction

function automatic void vf_allow_plusargs();
endfunction

function automatic void vf_connect(int vf_shell);
endfunction

logic [63:0] vf_shown = VfIdle;
logic [63:0] vf_wake = 0;
wire vf_ready = vf_shown[VfReady];

initial begin
  vf_dpi_allow_timers(vf_id, 1);
  vf_wake <= '1;
end

`define VF_START_TIMER \
  vf_delay = vf_dpi_timer(vf_id, vf_now()); \
  if (vf_delay != 0) vf_wake <= #(vf_delay) vf_now() + vf_delay;

logic [63:0] vf_level_unknown;
logic [VfLanes-1:0] vf_bus_unknown, vf_drive, vf_foreign_lanes;

always_comb begin
  vf_level_unknown = 0;
  for (int vf_i = 0; vf_i < $bits(vf_level); vf_i++) begin
    vf_level_unknown[vf_i] = $isunknown(vf_level[vf_i]);
  end
end

always_comb begin
  for (int vf_i = 0; vf_i < VfLanes; vf_i++) begin
    vf_drive[vf_i] = vf_shown[16+vf_i] && !vf_shown[32+vf_i] ? vf_shown[vf_i] : 1'bx;
  end
end

always_comb begin
  for (int vf_i = 0; vf_i < VfLanes; vf_i++) begin
    vf_bus_unknown[vf_i] = $isunknown(vf_bus[vf_i]);
    vf_foreign_lanes[vf_i] = vf_shown[16+vf_i] ? vf_bus[vf_i] !== vf_drive[vf_i]
                                               : vf_bus[vf_i] !== 1'bz;
  end
end
