// The path of an edge: a shell hands its pins to the chip, and shows the answer.

// What the host puts on the bus. An inout shell sees the host on a lane that it drives itself only
// where the level is not its own. So its own output changes are no news to the chip.
wire [VfLanes-1:0] vf_host_lanes = VfSplit ? vf_host_oe : vf_foreign_lanes;
wire [VfLanes-1:0] vf_host_value = vf_bus & vf_host_lanes;
wire [VfLanes-1:0] vf_host_unknown = vf_bus_unknown & vf_host_lanes;
wire [47:0] vf_host = {16'(vf_host_unknown), 16'(vf_host_lanes), 16'(vf_host_value)};

// Most edges change no output and need no new timer. So the chip takes its pins in combinational
// logic, which costs no round of scheduling, and counts up vf_requests when it wants more. A
// simulator may run this when nothing has changed; the chip then does nothing.
int vf_requests;
always_comb begin
  vf_requests = vf_dpi_step(vf_id, vf_now(), vf_level, vf_level_unknown, 64'(vf_host), vf_stamp);
end

task automatic vf_tell_news();
  int vf_command, vf_address, vf_state, vf_working, vf_findings;
  longint vf_at, vf_since;
  bit [8*32-1:0] vf_rule;
  error_count = vf_dpi_error_count(vf_id);
  if (vf_dpi_debug(vf_id, vf_command, vf_address, vf_state, vf_working, vf_findings, vf_at, vf_since,
                   vf_rule) != 0) begin
    dbg_command = vf_command[7:0];
    dbg_address = vf_address;
    dbg_state = vf_state[7:0];
    dbg_busy = vf_working[0];
    dbg_findings = vf_findings;
    dbg_time_ps = vf_at;
    dbg_since_ps = vf_since;
    dbg_rule = vf_rule;
  end
  if (vf_dpi_stop(vf_id) != 0) vf_finish();
endtask

longint vf_answer;

// Non-blocking, so that a host that samples at the edge which ends the data still gets it. As it
// reads vf_requests, a simulator cannot move it behind a step of the same delta cycle.
always @(vf_requests or vf_wake) begin
  vf_answer = vf_dpi_answer(vf_id, vf_now(), vf_requests);
  vf_shown <= vf_answer;
  vf_busy <= vf_answer[VfBusy];
  if (vf_answer[VfNews]) vf_tell_news();
  if (vf_answer[VfTimer]) vf_start_timer();
end
