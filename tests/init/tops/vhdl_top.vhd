-- The VHDL clone behind two-way pads. It tests the pads for = '0', as many designs do.
-- Mutant 1 drives SDA high except in an ACK, and mutant 2 drives CLK while OSC is high.
library ieee;
use ieee.std_logic_1164.all;

entity vhdl_top is
  port (
    por_n, scl, osc, sa0 : in    std_logic;
    addr                 : in    std_logic_vector(2 downto 0);
    mutant               : in    natural;
    sda, sync_n, lcd_clk : inout std_logic;
    half_bias            : out   std_logic;
    com                  : out   std_logic_vector(7 downto 0);
    seg                  : out   std_logic_vector(63 downto 0));
end entity;

architecture pads of vhdl_top is
  signal sda_in, sync_in, clk_in, sda_pull, sync_pull, clk_out : std_logic;
begin
  sda_in  <= '0' when sda = '0' else '1';
  sync_in <= '0' when sync_n = '0' else '1';
  clk_in  <= '1' when lcd_clk = '1' else '0';
  sda     <= '0' when sda_pull = '1' else '1' when mutant = 1 else 'Z';
  sync_n  <= '0' when sync_pull = '1' else 'Z';
  lcd_clk <= clk_out when osc = '0' or mutant = 2 else 'Z';

  core : entity work.lcd_socket
    port map (
      clk => '0', rst_n => por_n, mutant => "00", scl => scl, sda => sda_in, sda_pull => sda_pull,
      scl_pull => open, sa0 => sa0, a => addr, osc => osc, ff => '1', clk_in => clk_in,
      clk_out => clk_out, sync_in => sync_in, sync_pull => sync_pull, bp => com, s => seg,
      half_bias => half_bias, ram => open);
end architecture;
