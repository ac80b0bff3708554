"""From a plan to the World that it means. Below this, nothing reads a plan key."""
