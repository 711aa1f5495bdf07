// A shell's tie to its chip through DPI (dpi.cpp). Time crosses it in the simulator's ticks.

import "DPI-C" function void vf_dpi_plusarg(input string vf_plusarg);
import "DPI-C" function int vf_dpi_open(
    input string vf_instance, input string vf_family, input int vf_lanes, input int vf_split,
    input string vf_part, input string vf_image, input string vf_options, input int vf_precision,
    input int vf_tracing);
import "DPI-C" function longint vf_dpi_step(
    input int vf_shell, input longint vf_time, input longint vf_pins, input longint vf_pins_unknown,
    input longint vf_lanes, input longint vf_longest_delay, output longint vf_timer);
import "DPI-C" function string vf_dpi_debug(
    input int vf_shell, output int vf_command, output int vf_address, output int vf_state,
    output int vf_busy, output int vf_findings, output longint vf_at, output longint vf_since);
import "DPI-C" function string vf_dpi_back_door(
    input int vf_shell, input longint vf_time, input string vf_verb, input string vf_first,
    input string vf_second, input longint vf_number, input int vf_value, output longint vf_result);
import "DPI-C" function void vf_dpi_close(input int vf_shell, input longint vf_time);

// An answer is {flags, invalid[15:0], driven[15:0], bus[15:0]}.
localparam int VfBusy = 48, VfDebug = 49, VfStop = 50;

`ifdef VERILATOR
`include "vf_verilator.svh"
`else
`include "vf_standard.svh"
`endif

// SystemVerilog can only ask for the first plusarg with a given prefix, so all are found by
// extending prefixes a character at a time. With no plusarg of ours that is one call.
function automatic void vf_find_plusargs();
  string vf_prefixes[$];
  string vf_prefix, vf_rest;
  vf_allow_plusargs();
  vf_prefixes.push_back("veriflash+");
  while (vf_prefixes.size() > 0) begin
    vf_prefix = vf_prefixes.pop_front();
    if ($value$plusargs({vf_prefix, "%s"}, vf_rest)) begin
      vf_dpi_plusarg({vf_prefix, vf_rest});
      for (byte vf_char = "!"; vf_char <= "~" && vf_prefix[vf_prefix.len()-1] != "="; vf_char++) begin
        if (vf_char != "%") vf_prefixes.push_back($sformatf("%s%c", vf_prefix, vf_char));
      end
    end
  end
endfunction

function automatic int vf_open(string vf_instance);
  int vf_shell;
  vf_find_plusargs();
  vf_shell = vf_dpi_open(vf_instance, VfFamily, VfLanes, 32'(VfSplit), string'(PART),
                         string'(IMAGE), string'(OPTIONS), vf_precision_now(), vf_tracing_now());
  vf_connect(vf_shell);
  return vf_shell;
endfunction

// An initial value, so that the chip is there before any initial block uses the back door.
int vf_id = vf_open($sformatf("%m"));

final vf_dpi_close(vf_id, vf_now());

wire [VfLanes-1:0] vf_oe = vf_shown[16+:VfLanes];
wire vf_ready = !vf_shown[VfBusy];

// What the host puts on the bus. An inout shell sees the host on a lane that it drives itself only
// where the level is not its own. So its own output changes do not wake it.
wire [VfLanes-1:0] vf_host_lanes = VfSplit ? vf_host_oe : vf_foreign_lanes;
wire [47:0] vf_host = {
  16'(VfLanes'(vf_bus_unknown & vf_host_lanes)), 16'(vf_host_lanes), 16'(VfLanes'(vf_bus & vf_host_lanes))
};

task automatic vf_show_debug();
  int vf_command, vf_address, vf_state, vf_busy, vf_findings;
  longint vf_at, vf_since;
  string vf_rule;
  vf_rule = vf_dpi_debug(vf_id, vf_command, vf_address, vf_state, vf_busy, vf_findings, vf_at,
                         vf_since);
  dbg_command = vf_command[7:0];
  dbg_address = vf_address;
  dbg_state = vf_state[7:0];
  dbg_busy = vf_busy[0];
  dbg_findings = vf_findings;
  dbg_time_ps = vf_at;
  dbg_since_ps = vf_since;
  dbg_rule = 0;
  for (int vf_i = 0; vf_i < vf_rule.len(); vf_i++) dbg_rule = {dbg_rule[8*31-1:0], vf_rule[vf_i]};
endtask

longint vf_answer, vf_delay;

always @(vf_level or vf_host or vf_wake) begin
  vf_answer = vf_dpi_step(vf_id, vf_now(), 64'(vf_level), vf_level_unknown, 64'(vf_host),
                          vf_longest, vf_delay);
  vf_shown <= vf_answer;
  `VF_START_TIMER
  if (vf_answer[VfDebug]) vf_show_debug();
  if (vf_answer[VfStop]) $finish;
end
`undef VF_START_TIMER

string vf_text;

function automatic longint vf_call(string vf_verb, string vf_first, string vf_second,
                                   longint vf_number, int vf_value);
  longint vf_result;
  vf_text = vf_dpi_back_door(vf_id, vf_now(), vf_verb, vf_first, vf_second, vf_number, vf_value,
                             vf_result);
  return vf_result;
endfunction
