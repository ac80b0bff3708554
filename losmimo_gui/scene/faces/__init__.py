"""Both arrays from the front, and editing on them."""
