"""Sorts, scans, routing and transfers, which work on any records. They know no graph."""
