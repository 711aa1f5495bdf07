-- A host and a stand-in for a fast MX29GL512F: two word programs, each waited for on RY/BY# and read
-- back. The closing F0h has a write pulse of 30 ns, where Twp is 35 ns. Nothing else is wrong.
library ieee;
use ieee.std_logic_1164.all;

entity nor_tb is
end entity;

architecture bench of nor_tb is
  signal flash_ce_b, flash_oe_b, flash_we_b, flash_ry_by_b : std_logic;
  signal flash_addr : std_logic_vector(24 downto 0);
  signal flash_dq : std_logic_vector(15 downto 0) := (others => 'Z');
  signal programming : boolean := false;
begin
  flash_ry_by_b <= 'H';
  flash_ry_by_b <= '0' when programming else 'Z';
  flash_dq <= (others => 'L');
  flash_dq <= "WWWWWWWW--------", x"1234" after 80 ns when flash_oe_b = '0' else (others => 'Z');

  process
    procedure write(address : std_logic_vector(11 downto 0); data : std_logic_vector(15 downto 0);
                    pulse : time := 60 ns) is
    begin
      flash_addr <= (24 downto 12 => '0') & address;
      flash_dq <= data;
      flash_ce_b <= '0';
      wait for 20 ns;
      flash_we_b <= '0', '1' after pulse;
      wait for 90 ns;
      flash_dq <= (others => 'Z');
      flash_ce_b <= '1';
      wait for 40 ns;
    end procedure;

    procedure program(address : std_logic_vector(11 downto 0)) is
    begin
      write(x"555", x"00AA");
      write(x"2AA", x"0055");
      write(x"555", x"00A0");
      write(address, x"1234");
      programming <= true, false after 3 us;
      wait until flash_ry_by_b = 'H';
      wait for 50 ns;
      flash_ce_b <= '0', '1' after 150 ns;
      flash_oe_b <= '0', '1' after 150 ns;
      wait for 250 ns;
    end procedure;
  begin
    wait for 50 ns;
    flash_ce_b <= '1';
    flash_oe_b <= '1';
    flash_we_b <= '1';
    wait for 50 ns;
    program(x"100");
    program(x"101");
    write(x"000", x"00F0", 30 ns);
    wait;
  end process;
end architecture;
