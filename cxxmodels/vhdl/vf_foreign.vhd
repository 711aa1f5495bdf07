-- The C++ side of the shells, through GHDL's VHPIDIRECT. This package is private.
--
-- GHDL documents how it passes integers, times, records and arrays with static bounds, and advises
-- against all else. binding.hpp has the same records. `veriflash flags ghdl` makes the link
-- ./veriflash_ghdl.so, since GHDL takes no path of more than 32 characters here.
library ieee;
use ieee.std_logic_1164.all;

package vf_foreign is
  subtype vf_pins is std_logic_vector(33 downto 0);  -- As in veriflash/pins.hpp
  subtype vf_lanes is std_logic_vector(15 downto 0);

  type vf_inputs is record
    pins    : vf_pins;
    sensed  : vf_lanes;  -- The bus, or on a twin the host's value
    host_oe : vf_lanes;
  end record;

  type vf_outputs is record
    drive  : vf_lanes;
    enable : vf_lanes;
    ready  : std_logic;
  end record;

  type vf_answer is record
    alarm    : time;  -- When to step again; 0 for never
    errors   : integer;
    outputs  : vf_outputs;
    has_news : boolean;  -- The debug signals have changed.
    stop     : boolean;  -- on_error=stop asks to end the simulation.
  end record;

  type vf_news is record
    command  : std_logic_vector(7 downto 0);
    address  : std_logic_vector(31 downto 0);
    state    : std_logic_vector(7 downto 0);
    busy     : std_logic;
    rule     : std_logic_vector(255 downto 0);
    findings : std_logic_vector(31 downto 0);
    time_ps  : std_logic_vector(63 downto 0);
    since_ps : std_logic_vector(63 downto 0);
  end record;

  -- Queues a string for the next call that takes strings.
  procedure vf_send(text : string);

  -- The next four run during elaboration, where the mcode back end of GHDL 5 calls only foreign
  -- functions without arguments. So a string goes over bit by bit, highest first.
  impure function vf_put_0 return integer;
  attribute foreign of vf_put_0 : function is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_put_0";
  impure function vf_put_1 return integer;
  attribute foreign of vf_put_1 : function is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_put_1";
  impure function vf_put_end return integer;
  attribute foreign of vf_put_end : function is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_put_end";

  -- Takes the strings that vf_shell.vhd sends, and gives the shell's number.
  impure function vf_declare return integer;
  attribute foreign of vf_declare : function is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_declare";

  -- Takes the shell's path once more, and opens its chip.
  procedure vf_start(shell : integer);
  attribute foreign of vf_start : procedure is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_start";

  -- `shown` is what the shell drives at the moment.
  procedure vf_step(shell : integer; at : time; inputs : vf_inputs; shown : vf_outputs;
                    answer : inout vf_answer);
  attribute foreign of vf_step : procedure is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_step";

  procedure vf_get_news(shell : integer; news : inout vf_news);
  attribute foreign of vf_get_news : procedure is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_news";

  -- The back door. Takes the strings instance, verb, text and options. Gives the answer's number,
  -- or the length of its text.
  impure function vf_ask(at : time; number, value : integer) return integer;
  attribute foreign of vf_ask : function is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_ask";

  -- A character of that text, counted from 0.
  impure function vf_get(index : integer) return integer;
  attribute foreign of vf_get : function is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_get";

  -- Ends the process with status 1.
  procedure vf_exit;
  attribute foreign of vf_exit : procedure is "VHPIDIRECT ./veriflash_ghdl.so vf_ghdl_exit";
end package;

package body vf_foreign is
  procedure vf_send(text : string) is
    type numbers is array (1 to 8) of positive;
    constant WEIGHTS : numbers := (128, 64, 32, 16, 8, 4, 2, 1);
    variable ignored : integer;
  begin
    for i in text'range loop
      for place in WEIGHTS'range loop
        if character'pos(text(i)) / WEIGHTS(place) mod 2 = 0 then
          ignored := vf_put_0;
        else
          ignored := vf_put_1;
        end if;
      end loop;
    end loop;
    ignored := vf_put_end;
  end procedure;

  -- VHDL wants a body for a foreign subprogram. It runs only on a simulator that ignores the
  -- attribute.
  constant NOT_LINKED : string := "veriflash: the VHDL shells need GHDL's VHPIDIRECT";

  impure function vf_put_0 return integer is
  begin
    report NOT_LINKED severity failure;
    return 0;
  end function;

  impure function vf_put_1 return integer is
  begin
    report NOT_LINKED severity failure;
    return 0;
  end function;

  impure function vf_put_end return integer is
  begin
    report NOT_LINKED severity failure;
    return 0;
  end function;

  impure function vf_declare return integer is
  begin
    report NOT_LINKED severity failure;
    return 0;
  end function;

  procedure vf_step(shell : integer; at : time; inputs : vf_inputs; shown : vf_outputs;
                    answer : inout vf_answer) is
  begin
    report NOT_LINKED severity failure;
  end procedure;

  procedure vf_start(shell : integer) is
  begin
    report NOT_LINKED severity failure;
  end procedure;

  procedure vf_get_news(shell : integer; news : inout vf_news) is
  begin
    report NOT_LINKED severity failure;
  end procedure;

  impure function vf_ask(at : time; number, value : integer) return integer is
  begin
    report NOT_LINKED severity failure;
    return 0;
  end function;

  impure function vf_get(index : integer) return integer is
  begin
    report NOT_LINKED severity failure;
    return 0;
  end function;

  procedure vf_exit is
  begin
    report NOT_LINKED severity failure;
  end procedure;
end package body;
