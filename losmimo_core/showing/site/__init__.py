"""The site and its arrays as things to draw: lines, solids and the view from above."""
