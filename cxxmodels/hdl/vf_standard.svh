// Time, timers and four-state pins in standard SystemVerilog, for simulators other than Verilator
// and Icarus. The shells count picoseconds there.

function automatic longint vf_now();
  return $time;
endfunction

// There is no standard way to ask whether a wave is being dumped.
`ifdef VERIFLASH_DEBUG_SIGNALS
localparam int VfTracing = 1;
`else
localparam int VfTracing = 0;
`endif

longint vf_id = vf_open_chip($sformatf("%m"), -12, VfTracing, 0);
real vf_tick = vf_dpi_allow_timers(vf_id, 1.0);

bit [63:0] vf_shown, vf_wake;
wire [63:0] vf_stamp = 0;
wire vf_ready = !vf_busy;

task automatic vf_finish();
  $finish;
endtask

longint vf_delay;

task automatic vf_start_timer();
  vf_delay = vf_dpi_timer(vf_id, vf_now());
  vf_wake <= #(vf_delay) vf_now() + vf_delay;
endtask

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
