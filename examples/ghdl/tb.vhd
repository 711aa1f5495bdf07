-- Reads a NAND chip's ID. With WE_LOW_PS below 10000, it breaks tWP.
library ieee;
use ieee.std_logic_1164.all;
use work.vf_back_door.all;

entity tb is
  generic (WE_LOW_PS : positive := 10000);
end entity;

architecture bench of tb is
  signal ce_n, we_n, re_n : std_logic := '1';
  signal cle, ale         : std_logic := '0';
  signal io               : std_logic_vector(7 downto 0) := (others => 'Z');
  signal rb_n             : std_logic;
begin
  flash : entity work.vf_nand
    generic map (PART => "MX30LF1G18AC")
    port map (
      vcc => '1', ce_n => ce_n, cle => cle, ale => ale, we_n => we_n, re_n => re_n, wp_n => '1',
      pt => '0', io => io, rb_n => rb_n);

  rb_n <= 'H';  -- The pull-up

  host : process
    procedure latch(signal enable : out std_logic; value : std_logic_vector(7 downto 0)) is
    begin
      enable <= '1';
      io <= value;
      wait for 20 ns;
      we_n <= '0', '1' after WE_LOW_PS * 1 ps;
      wait for 20 ns;
      enable <= '0';
      io <= (others => 'Z');
    end procedure;
  begin
    wait until rising_edge(rb_n);  -- The end of power-up
    ce_n <= '0';
    latch(cle, x"90");
    latch(ale, x"00");
    wait for 100 ns;
    re_n <= '0';
    wait for 15 ns;
    report "after 15 ns: " & to_hstring(io);
    wait for 2 ns;  -- tREA is 16 ns
    report "after 17 ns: " & to_hstring(io);
    report "errors: " & to_string(errors("flash"));
    std.env.finish;
  end process;
end architecture;
