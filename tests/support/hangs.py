"""A fault to plant in a banked core's Verilog."""

_STUCK = """\
  wire has_no_room;
  reg is_stuck = 0, has_stuck = 0;
  assign crowded = has_no_room | is_stuck;
  always @(posedge clk)
    if (restart) is_stuck <= 0;
    else if (push && incoming[$bits(incoming)-1-:3] == 1 && !has_stuck) {is_stuck, has_stuck} <= 3;
"""


def with_hang(verilog):
    """After the first edge that leaves the banks, no record can follow until a reset."""
    before, landing = verilog.split("module meshforest_landing(")
    assert ".crowded(crowded)" in landing
    landing = landing.replace(".crowded(crowded)", ".crowded(has_no_room)", 1)
    first_block = "  always @(posedge clk)"
    landing = landing.replace(first_block, _STUCK + first_block, 1)
    return f"{before}module meshforest_landing({landing}"
