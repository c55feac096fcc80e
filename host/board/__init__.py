"""Building a board, and solving on one through its serial port."""
