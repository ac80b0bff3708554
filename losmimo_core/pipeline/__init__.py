"""The steps from a plan to its result: designing, evaluating, and the edits that lead back to a plan."""
