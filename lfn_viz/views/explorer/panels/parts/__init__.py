"""What the panels are drawn from: the points, the radii, contours, notes and axes."""
