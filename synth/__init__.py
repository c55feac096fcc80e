"""What Yosys and its companions make of a core: area, routes, bitstreams and proofs."""
