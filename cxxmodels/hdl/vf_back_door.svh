// The back door of a shell: `flash.write_byte(0, 8'hA5)`. docs/back-door.md describes each call.

longint vf_ignored;

function automatic byte unsigned read_byte(longint address);
  return 8'(vf_call("read_byte", "", "", address, 0));
endfunction

function automatic void write_byte(longint address, byte unsigned value);
  vf_ignored = vf_call("write_byte", "", "", address, 32'(value));
endfunction

function automatic void load(string file, string options = "");
  vf_ignored = vf_call("load", file, options, 0, 0);
endfunction

function automatic void dump(string file, string options = "");
  vf_ignored = vf_call("dump", file, options, 0, 0);
endfunction

function automatic void inject(string faults);
  vf_ignored = vf_call("inject", faults, "", 0, 0);
endfunction

function automatic void save_state(string file);
  vf_ignored = vf_call("save_state", file, "", 0, 0);
endfunction

function automatic int errors();
  return 32'(vf_call("errors", "", "", 0, 0));
endfunction

function automatic int warnings();
  return 32'(vf_call("warnings", "", "", 0, 0));
endfunction

function automatic int count(string rule);
  return 32'(vf_call("count", rule, "", 0, 0));
endfunction

function automatic int findings();
  return 32'(vf_call("findings", "", "", 0, 0));
endfunction

function automatic string finding(int index);
  vf_ignored = vf_call("finding", "", "", 64'(index), 0);
  return vf_text;
endfunction
