"""F for pictures: where it is sampled, whether it is smooth, its slices and its relief."""
