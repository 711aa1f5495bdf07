-- The back door of the shells: `write_byte("tb.flash", 0, x"A5")`. `instance` is a shell's path or
-- any tail of it. docs/back-door.md describes each call.
library ieee;
use ieee.std_logic_1164.all;

package vf_back_door is
  impure function read_byte(instance : string; address : natural) return std_logic_vector;
  procedure write_byte(instance : string; address : natural; value : std_logic_vector(7 downto 0));
  procedure load(instance, file_name : string; options : string := "");
  procedure dump(instance, file_name : string; options : string := "");
  procedure inject(instance, faults : string);
  procedure save_state(instance, file_name : string);
  procedure sample(instance : string);
  impure function errors(instance : string) return natural;
  impure function warnings(instance : string) return natural;
  impure function count(instance, rule : string) return natural;
  impure function findings(instance : string) return natural;
  impure function finding(instance : string; index : natural) return string;
end package;

library ieee;
use ieee.numeric_std.all;
use work.vf_foreign.all;

package body vf_back_door is
  impure function ask(instance, verb : string; text, options : string := "";
                      number, value : integer := 0) return natural is
  begin
    vf_send(instance);
    vf_send(verb);
    vf_send(text);
    vf_send(options);
    return vf_ask(now, number, value);
  end function;

  procedure tell(instance, verb : string; text, options : string := "";
                 number, value : integer := 0) is
    variable ignored : natural;
  begin
    ignored := ask(instance, verb, text, options, number, value);
  end procedure;

  impure function read_byte(instance : string; address : natural) return std_logic_vector is
  begin
    return std_logic_vector(to_unsigned(ask(instance, "read_byte", number => address), 8));
  end function;

  procedure write_byte(instance : string; address : natural;
                       value : std_logic_vector(7 downto 0)) is
    variable code : integer := -1;  -- Which is refused
  begin
    if not is_x(value) then
      code := to_integer(unsigned(value));
    end if;
    tell(instance, "write_byte", number => address, value => code);
  end procedure;

  procedure load(instance, file_name : string; options : string := "") is
  begin
    tell(instance, "load", file_name, options);
  end procedure;

  procedure dump(instance, file_name : string; options : string := "") is
  begin
    tell(instance, "dump", file_name, options);
  end procedure;

  procedure inject(instance, faults : string) is
  begin
    tell(instance, "inject", faults);
  end procedure;

  procedure save_state(instance, file_name : string) is
  begin
    tell(instance, "save_state", file_name);
  end procedure;

  procedure sample(instance : string) is
  begin
    tell(instance, "sample");
  end procedure;

  impure function errors(instance : string) return natural is
  begin
    return ask(instance, "errors");
  end function;

  impure function warnings(instance : string) return natural is
  begin
    return ask(instance, "warnings");
  end function;

  impure function count(instance, rule : string) return natural is
  begin
    return ask(instance, "count", rule);
  end function;

  impure function findings(instance : string) return natural is
  begin
    return ask(instance, "findings");
  end function;

  impure function finding(instance : string; index : natural) return string is
    variable text : string(1 to ask(instance, "finding", number => index));
  begin
    for i in text'range loop
      text(i) := character'val(vf_get(i - 1));
    end loop;
    return text;
  end function;
end package body;
