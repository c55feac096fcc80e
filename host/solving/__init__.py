"""From a graph to beats, through an engine and the check, to a result."""
