"""Area reports from Yosys."""
