"""The parts of the sandbox's picture, one to a file."""
