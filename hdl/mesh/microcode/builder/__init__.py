"""The public way to write a program: fields and operations, with no instruction in sight."""
