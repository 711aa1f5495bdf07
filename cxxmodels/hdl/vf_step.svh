// The path of an edge: a shell hands its pins to the chip, and shows the answer.

// What the host puts on the bus. An inout shell sees the host on a lane that it drives itself only
// where the level is not its own. So its own output changes do not wake it.
wire [VfLanes-1:0] vf_host_lanes = VfSplit ? vf_host_oe : vf_foreign_lanes;
wire [47:0] vf_host = {
  16'(VfLanes'(vf_bus_unknown & vf_host_lanes)), 16'(vf_host_lanes), 16'(VfLanes'(vf_bus & vf_host_lanes))
};

task automatic vf_show_debug();
  int vf_command, vf_address, vf_state, vf_busy, vf_findings;
  longint vf_at, vf_since;
  bit [8*32-1:0] vf_rule;
  vf_dpi_debug(vf_id, vf_command, vf_address, vf_state, vf_busy, vf_findings, vf_at, vf_since,
               vf_rule);
  dbg_command = vf_command[7:0];
  dbg_address = vf_address;
  dbg_state = vf_state[7:0];
  dbg_busy = vf_busy[0];
  dbg_findings = vf_findings;
  dbg_time_ps = vf_at;
  dbg_since_ps = vf_since;
  dbg_rule = vf_rule;
endtask

task automatic vf_obey_flags(longint vf_flags);
  if (vf_flags[VfDebug]) vf_show_debug();
  if (vf_flags[VfStop]) $finish;
endtask

longint vf_answer, vf_delay;

always @(vf_level or vf_host or vf_wake) begin
  vf_answer = vf_dpi_step(vf_id, vf_now(), 64'(vf_level), vf_level_unknown, 64'(vf_host),
                          vf_longest, vf_delay);
  vf_shown <= vf_answer;
  vf_obey_flags(vf_answer);
  `VF_START_TIMER
end
`undef VF_START_TIMER
