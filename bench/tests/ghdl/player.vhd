-- Plays the pin script in the file "script" (see ../simulators/script.hpp) to one family's inout
-- shell and to its twin, as ../simulators/player.sv does. Ports go by position, to pin their order.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity player is
  generic (
    FAMILY : natural := 0;
    SKEW   : integer := 0;  -- 1 or -1: each pin changes in a delta cycle of its own, in that order
    WEAK   : natural := 0   -- 1: the host drives 'H' and 'L'
  );
end entity;

architecture bench of player is
  subtype pins is std_logic_vector(33 downto 0);
  subtype lanes is std_logic_vector(15 downto 0);

  -- Powered and deselected, as in veriflash/pins.hpp.
  signal n : pins := "00" & x"00000073";
  signal s : pins := "00" & x"00000003";
  signal p : pins := "00" & x"0000007F";
  signal host, oe : lanes := x"0000";

  signal io, io_o, io_oe, sio, sio_o, sio_oe, dq, dq_o, dq_oe : lanes;
  signal rb_n, ry_by_n, split_rb_n, split_ry_by_n : std_logic;
  signal ready : std_logic_vector(1 to 2);
begin
  pads : for i in lanes'range generate
    io(i) <= host(i) when to_x01(oe(i)) = '1' else 'Z';
    sio(i) <= host(i) when to_x01(oe(i)) = '1' else 'Z';
    dq(i) <= host(i) when to_x01(oe(i)) = '1' else 'Z';
  end generate;
  rb_n <= 'H';
  ry_by_n <= 'H';

  inout0 : entity work.vf_nand
    generic map (8, "MX30LF1G18AC", "", "seed=5")
    port map (n(0), n(1), n(2), n(3), n(4), n(5), n(6), n(7), io(7 downto 0), rb_n);
  split0 : entity work.vf_nand_split
    generic map (8, "mx30lf1g18ac-tj")
    port map (n(0), n(1), n(2), n(3), n(4), n(5), n(6), n(7), host(7 downto 0), oe(7 downto 0),
              io_o(7 downto 0), io_oe(7 downto 0), split_rb_n);
  inout1 : entity work.vf_spinand
    generic map ("MX35UF1GE4AC")
    port map (s(0), s(1), s(2), sio(3 downto 0));
  split1 : entity work.vf_spinand_split
    generic map ("MX35UF1GE4AC")
    port map (s(0), s(1), s(2), host(3 downto 0), oe(3 downto 0), sio_o(3 downto 0),
              sio_oe(3 downto 0));
  inout2 : entity work.vf_nor
    generic map ("MX29GL512F")
    port map (p(0), p(1), p(2), p(3), p(4), p(5), p(6), p(7), p(8), p(33 downto 9), dq, ry_by_n);
  split2 : entity work.vf_nor_split
    generic map ("MX29GL512F")
    port map (p(0), p(1), p(2), p(3), p(4), p(5), p(6), p(7), p(8), p(33 downto 9), host, oe, dq_o,
              dq_oe, split_ry_by_n);

  ready <= rb_n & split_rb_n when FAMILY = 0 else ry_by_n & split_ry_by_n;

  play : process
    constant DIGITS : string(1 to 16) := "0123456789abcdef";

    file script : text;
    variable command, printed : line;
    variable verb, delay : natural;
    variable new_level : pins;
    variable new_host, new_oe : lanes;

    procedure read_hex(value : out std_logic_vector) is
      variable bits : std_logic_vector(35 downto 0) := (others => '0');
      variable c : character;
      variable digit : natural;
    begin
      read(command, c);  -- The space before it
      while command'length > 0 and command(command'left) /= ' ' loop
        read(command, c);
        digit := 0;
        while DIGITS(digit + 1) /= c loop
          digit := digit + 1;
        end loop;
        for place in 3 downto 0 loop
          bits := bits(34 downto 0) & to_stdulogic(bit'val(digit / 2 ** place mod 2));
        end loop;
      end loop;
      value := bits(value'range);
    end procedure;

    -- As Verilog's %h.
    function hex(value : lanes) return string is
      variable result : string(1 to 4);
      variable number, unknown : natural;
    begin
      for i in result'range loop
        number := 0;
        unknown := 0;
        for place in 19 - 4 * i downto 16 - 4 * i loop
          number := 2 * number + boolean'pos(value(place) = '1');
          unknown := unknown + boolean'pos(is_x(value(place)));
        end loop;
        case unknown is
          when 0 => result(i) := DIGITS(number + 1);
          when 4 => result(i) := 'x';
          when others => result(i) := 'X';
        end case;
      end loop;
      return result;
    end function;

    function driven(level : std_ulogic) return std_ulogic is
    begin
      if WEAK = 0 then
        return level;
      elsif level = '1' then
        return 'H';
      end if;
      return 'L';
    end function;

    procedure apply is
      variable i : natural;
    begin
      for step in pins'reverse_range loop
        i := step;
        if SKEW < 0 then
          i := pins'high - step;
        end if;
        case FAMILY is
          when 0 => n(i) <= driven(new_level(i));
          when 1 => s(i) <= driven(new_level(i));
          when others => p(i) <= driven(new_level(i));
        end case;
        if i <= lanes'high then
          host(i) <= driven(new_host(i));
          oe(i) <= driven(new_oe(i));
        end if;
        if SKEW /= 0 then
          wait for 0 ns;
        end if;
      end loop;
    end procedure;

    procedure print(message : string) is
    begin
      write(printed, "> " & message);
      writeline(output, printed);
    end procedure;

    procedure show(common, twin, twin_oe : lanes) is
    begin
      print(hex(common and new_host) & " " & hex(twin and new_host) & " " &
            hex(twin_oe and new_host));
    end procedure;

    procedure await(level : std_ulogic) is
      variable wanted : std_logic_vector(ready'range) := "00";
      variable at : line;
    begin
      if level = '1' then
        wanted := "H1";  -- An open drain, and the twin's plain output
      end if;
      if ready /= wanted then
        wait until ready = wanted;
      end if;
      write(at, now, unit => ns);
      print("ready " & std_ulogic'image(level)(2) & " at " & at(1 to at'length - 3));
    end procedure;
  begin
    file_open(script, "script");
    while not endfile(script) loop
      readline(script, command);
      read(command, verb);
      read(command, delay);
      read_hex(new_level);
      read_hex(new_host);
      read_hex(new_oe);
      if verb = 0 then
        apply;
        wait for delay * 1 ns;
      elsif verb = 2 then
        await(new_host(0));
      elsif FAMILY = 0 then
        show(io, io_o, io_oe);
      elsif FAMILY = 1 then
        show(sio, sio_o, sio_oe);
      else
        show(dq, dq_o, dq_oe);
      end if;
    end loop;
    print("end");
    wait;
  end process;
end architecture;
