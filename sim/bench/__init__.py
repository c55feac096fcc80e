"""What a cocotb bench needs. Each export holds a copy, so these modules import only cocotb."""
