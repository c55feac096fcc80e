# @MHZ@ MHz, which an ECP5 of speed grade 6 meets with room to spare. Put your own clock here.
create_clock -name aclk -period @PERIOD@ [get_ports aclk]
