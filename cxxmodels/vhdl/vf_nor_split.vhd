-- vf_nor for designs without tristates. With the host's enable in view it sees every contention.
library ieee;
use ieee.std_logic_1164.all;

entity vf_nor_split is
  generic (
    PART    : string := "";
    IMAGE   : string := "";
    OPTIONS : string := ""
  );
  port (
    vcc        : in  std_logic;
    ce_n       : in  std_logic;
    oe_n       : in  std_logic;
    we_n       : in  std_logic;
    reset_n    : in  std_logic;
    wp_n       : in  std_logic;
    byte_n     : in  std_logic;
    acc_hv     : in  std_logic;
    a9_hv      : in  std_logic;
    a          : in  std_logic_vector(24 downto 0);
    dq_i       : in  std_logic_vector(15 downto 0);
    dq_host_oe : in  std_logic_vector(15 downto 0);
    dq_o       : out std_logic_vector(15 downto 0);
    dq_oe      : out std_logic_vector(15 downto 0);
    ry_by_n    : out std_logic
  );
end entity;

architecture ghdl of vf_nor_split is
  signal dq : std_logic_vector(15 downto 0);  -- The resolved bus, for waves

  signal error_count               : natural;
  signal dbg_command, dbg_state    : std_logic_vector(7 downto 0);
  signal dbg_address, dbg_findings : std_logic_vector(31 downto 0);
  signal dbg_busy                  : std_logic;
  signal dbg_rule                  : std_logic_vector(255 downto 0);
  signal dbg_time_ps, dbg_since_ps : std_logic_vector(63 downto 0);
begin
  vf_body : entity work.vf_shell
    generic map (
      FAMILY => "nor", SPLIT => true, PIN_COUNT => 34, LANES => 16,
      PART => PART, IMAGE => IMAGE, OPTIONS => OPTIONS)
    port map (
      pins(0) => vcc, pins(1) => ce_n, pins(2) => oe_n, pins(3) => we_n, pins(4) => reset_n,
      pins(5) => wp_n, pins(6) => byte_n, pins(7) => acc_hv, pins(8) => a9_hv,
      pins(33 downto 9) => a,
      sensed => dq_i, host_oe => dq_host_oe, drive => dq_o, enable => dq_oe, joined => dq,
      ready => ry_by_n,
      errors => error_count, command => dbg_command, address => dbg_address, state => dbg_state,
      busy => dbg_busy, rule => dbg_rule, findings => dbg_findings, time_ps => dbg_time_ps,
      since_ps => dbg_since_ps);
end architecture;
