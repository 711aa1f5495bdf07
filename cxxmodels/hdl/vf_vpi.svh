// A shell's tie to its chip on Icarus Verilog. The VPI module watches and writes the signals.
// Icarus converts a changed vector bit by bit, so the address stays apart from the strobes.

logic [VfLanes-1:0] vf_drive = VfSplit ? {VfLanes{1'bx}} : {VfLanes{1'bz}};
logic [VfLanes-1:0] vf_oe = 0;
logic vf_ready = 1;

// An initial value, so that the chip is there before any initial block uses the back door.
int vf_id = $vf_open(
    VfFamily, VfSplit, PART, IMAGE, OPTIONS,
    vf_a, vf_control, vf_bus, vf_host_oe, vf_drive, vf_oe, vf_ready,
    dbg_command, dbg_address, dbg_state, dbg_busy, dbg_rule, dbg_findings,
    dbg_time_ps, dbg_since_ps, error_count
);

string vf_text;

function longint vf_call(string vf_verb, string vf_first, string vf_second, longint vf_number,
                         int vf_value);
  logic [63:0] vf_result;
  $vf_back_door(vf_id, vf_verb, vf_first, vf_second, vf_number, vf_value, vf_result, vf_text);
  return vf_result;
endfunction

// The testbench calls it in the instant in which the controller's register takes the bus. It is a
// task, since Icarus 11 aborts on a call of another module's void function from inside a task.
task automatic sample;
  $vf_sample(vf_id);
endtask
