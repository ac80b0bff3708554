"""QPainter drawing that the window and the report share."""
