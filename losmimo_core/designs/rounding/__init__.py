"""Rounds the places that a search finds to numbers that a person can set out."""
