"""What the views show: the plan with its undo stack, the result and the selection."""
