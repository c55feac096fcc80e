"""A run as a report, as waves, or as CSV."""
