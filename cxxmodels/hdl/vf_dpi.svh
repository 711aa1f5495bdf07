// A shell's tie to its chip through DPI (dpi.cpp). Time crosses it in the simulator's ticks.

import "DPI-C" function void vf_dpi_plusarg(input string vf_plusarg);
import "DPI-C" function longint vf_dpi_open(
    input string vf_instance, input string vf_family, input int vf_lanes, input int vf_split,
    input string vf_part, input string vf_image, input string vf_options, input int vf_precision,
    input int vf_tracing, input int vf_two_state);
import "DPI-C" function int vf_dpi_step(
    input longint vf_shell, input longint vf_time, input longint vf_pins,
    input longint vf_pins_unknown, input longint vf_lanes, input longint vf_last_stamp);
import "DPI-C" function longint vf_dpi_answer(
    input longint vf_shell, input longint vf_time, input int vf_count);
import "DPI-C" function real vf_dpi_allow_timers(input longint vf_shell, input real vf_length);
import "DPI-C" function longint vf_dpi_timer(input longint vf_shell, input longint vf_time);
import "DPI-C" function longint vf_dpi_wake(
    input longint vf_shell, input longint vf_time, output longint vf_timer);
import "DPI-C" function void vf_dpi_sample(input longint vf_shell, input longint vf_time);
import "DPI-C" function int vf_dpi_error_count(input longint vf_shell);
import "DPI-C" function int vf_dpi_debug(
    input longint vf_shell, output int vf_command, output int vf_address, output int vf_state,
    output int vf_working, output int vf_findings, output longint vf_at, output longint vf_since,
    output bit [8*32-1:0] vf_rule);
import "DPI-C" function int vf_dpi_stop(input longint vf_shell);
import "DPI-C" function string vf_dpi_back_door(
    input longint vf_shell, input longint vf_time, input string vf_verb, input string vf_first,
    input string vf_second, input longint vf_number, input int vf_value, output longint vf_result);
import "DPI-C" function void vf_dpi_close(input longint vf_shell, input longint vf_time);

// An answer is {timer, news, busy, invalid[15:0], driven[15:0], bus[15:0]}.
localparam int VfBusy = 48, VfNews = 49, VfTimer = 50;

// The busy bit once more. In a variable of its own, a host that waits for it does not wake at every
// change of the data.
bit vf_busy;

wire [63:0] vf_level = 64'({vf_a, vf_control});

// SystemVerilog can only ask for the first plusarg with a given prefix, so all are found by
// extending prefixes a character at a time. With no plusarg of ours that is one call.
function automatic void vf_find_plusargs();
  string vf_prefixes[$];
  string vf_prefix, vf_rest;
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

function automatic longint vf_open_chip(string vf_instance, int vf_precision, int vf_tracing,
                                        int vf_two_state);
  vf_find_plusargs();
  return vf_dpi_open(vf_instance, VfFamily, VfLanes, 32'(VfSplit), string'(PART), string'(IMAGE),
                     string'(OPTIONS), vf_precision, vf_tracing, vf_two_state);
endfunction

// Each of the two files declares:
//
//   vf_id                the chip's handle: an initial value, so that the chip is there before any
//                        initial block uses the back door
//   vf_now()             the time to give the chip
//   vf_shown             the answer that the pins show; vf_ready and vf_drive follow it
//   vf_start_timer()     makes vf_wake change at the chip's next deadline
//   vf_finish()          ends the simulation
//   vf_stamp             see SyncedVariables in slot.hpp
//   vf_foreign_lanes     the lanes of an inout bus that someone else drives
//   vf_level_unknown, vf_bus_unknown    the pins that are X or floating
`ifdef VERILATOR
`include "vf_verilator.svh"
`else
`include "vf_standard.svh"
`endif

wire [VfLanes-1:0] vf_oe = vf_shown[16+:VfLanes];

`include "vf_step.svh"

final vf_dpi_close(vf_id, vf_now());

// The testbench calls it in the instant in which the controller's register takes the bus.
function automatic void sample();
  vf_dpi_sample(vf_id, vf_now());
endfunction

string vf_text;

function automatic longint vf_call(string vf_verb, string vf_first, string vf_second,
                                   longint vf_number, int vf_value);
  longint vf_result;
  vf_text = vf_dpi_back_door(vf_id, vf_now(), vf_verb, vf_first, vf_second, vf_number, vf_value,
                             vf_result);
  return vf_result;
endfunction
