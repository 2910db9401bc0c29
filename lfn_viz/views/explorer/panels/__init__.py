"""The parts of the picture of an iteration. Each draws a Frame in its own box."""
