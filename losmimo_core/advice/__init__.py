"""Warnings about a result, each with the likely fix. Advice never runs a search."""
