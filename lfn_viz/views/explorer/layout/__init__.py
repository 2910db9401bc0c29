"""Where each panel, the legend and the caption go."""
