# @MHZ@ MHz is a goal: put your own clock here. It is below each clock that the data sheet gives for
# this kind of core, which were routed on an ECP5-85F of speed grade 6, with the floorplan. That says
# nothing of other sizes, devices or flows. `python @NAME@_route.py` gives this core's own clock.
create_clock -name aclk -period @PERIOD@ [get_ports aclk]
