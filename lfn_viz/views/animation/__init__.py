"""A run as a file, or playing in the notebook: `animate`."""
