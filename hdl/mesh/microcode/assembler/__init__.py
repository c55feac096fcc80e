"""Fields, scheduling, emitting, the linked program and its listing. It knows no algorithm."""
