# @MHZ@ MHz is a goal: put your own clock here. Each core of this kind in the data sheet was routed
# above it, on an ECP5-85F of speed grade 6 and with the floorplan. That says nothing of other sizes,
# devices or flows. `python @NAME@_route.py` gives this core's own clock.
create_clock -name aclk -period @PERIOD@ [get_ports aclk]
