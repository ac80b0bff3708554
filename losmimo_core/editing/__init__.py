"""Edits by hand, each as changes to a plan's keys."""
