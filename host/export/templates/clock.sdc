# @MHZ@ MHz, which every core of this kind in the data sheet meets. Put your own clock here.
create_clock -name aclk -period @PERIOD@ [get_ports aclk]
