"""Either core as Verilog."""
