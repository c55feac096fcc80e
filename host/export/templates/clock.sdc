# @MHZ@ MHz. The data sheet has the clocks that were routed. Put your own clock here.
create_clock -name aclk -period @PERIOD@ [get_ports aclk]
