-- What the two halves of the VHDL clone share. The clone is behavioural and event-driven.
library ieee;
use ieee.std_logic_1164.all;

package lcd_types is
  type level is (vss, one_third, two_thirds, vlcd);
  type column_vector is array (natural range <>) of std_logic_vector(3 downto 0);

  type setup is record
    enabled     : boolean;
    half_bias   : boolean;
    backplanes  : positive range 1 to 4;
    input_bank  : boolean;
    output_bank : boolean;
    alternate   : boolean;
    blink       : natural range 0 to 3;
  end record;

  constant power_on : setup := (false, false, 4, false, false, false, 0);

  type personality is record
    falling_edge_clock : boolean;
    load_every         : positive;  -- in phases; 8 or more is once a frame
    sync_at_frame_end  : boolean;   -- otherwise through the last backplane's slot
    straddle_wraps     : boolean;   -- 32 columns: bits past the end land in its own column 0
    steps_late         : boolean;   -- 32 columns: the subaddress counter waits for more data
  end record;
end package;
