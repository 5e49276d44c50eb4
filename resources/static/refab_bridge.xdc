# Constraints for refab_bridge. Read them with: read_xdc -ref refab_bridge refab_bridge.xdc
# The clock of clk_i must have been created by then.
create_clock -name refab_bridge_tck -period 33.333 [get_pins port/TCK]

# Whatever crosses is either synchronised, or steady for two cycles of the side that takes it before it is used.
# So no crossing is timed against the other clock, but each must be shorter than those two cycles.
set_max_delay -datapath_only -from [get_clocks refab_bridge_tck] -to [get_clocks -of_objects [get_ports clk_i]] 10.000
set_max_delay -datapath_only -from [get_clocks -of_objects [get_ports clk_i]] -to [get_clocks refab_bridge_tck] 20.000
