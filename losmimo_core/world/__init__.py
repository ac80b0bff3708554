"""What a plan means, worked out once: the frames, the mounts and the surroundings, in SI units."""
