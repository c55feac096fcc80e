"""What tools need of the user's machine: folders to cache in, and Python in a child process."""
