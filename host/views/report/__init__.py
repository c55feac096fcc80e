"""A run as one self-contained HTML page, with a frame for each step that changes something."""
