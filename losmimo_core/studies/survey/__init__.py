"""As-built coordinates against the design."""
