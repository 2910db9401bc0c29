"""A folder for each thing that a user sees, with its numbers, its figure and its widget."""
