"""One iteration of a run: `explore` and `plot_iteration`."""
