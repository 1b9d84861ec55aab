-- Joins a two-way pad of a design to a line of the bench, and tells what the design drives on it.
--
-- A low line is driven as a strong '0', since many designs test for = '0'. That hides the design's
-- own '0'. So whenever the design assigns the pad, the line is 'L' for one delta cycle, in which
-- the design's driver shows. A high line is 'H', as from a real pull-up: read it through to_x01().
-- With STRONG_HIGH it is '1' instead, as from a clock source.
library ieee;
use ieee.std_logic_1164.all;

entity lcdcosim_pad is
  generic (STRONG_HIGH : boolean := false);
  port (
    pad         : inout std_logic;
    level       : in    std_logic;
    drives_low  : out   std_logic := '0';
    drives_high : out   std_logic := '0'
  );
end entity;

architecture behaviour of lcdcosim_pad is
begin
  process
    variable seen : std_logic;
  begin
    if level = '0' then pad <= 'L'; else pad <= 'H'; end if;
    wait for 0 ns;
    seen := pad;
    if seen = '0' then drives_low <= '1'; else drives_low <= '0'; end if;
    if seen = '1' then drives_high <= '1'; else drives_high <= '0'; end if;

    if seen = 'L' or (seen = 'H' and STRONG_HIGH) then
      pad <= to_x01(seen);
      wait for 0 ns;
    end if;
    -- The line may have moved, or the design have begun to drive, within those delta cycles.
    if to_x01(pad) = to_x01(seen) and (to_x01(level) = to_x01(seen) or seen = '0' or seen = '1') then
      wait on level, pad'transaction;
    end if;
  end process;
end architecture;
