"""ITU's maps of rain and multipath, from the user's own copies or from the itur package."""
