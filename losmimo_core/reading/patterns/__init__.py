"""Reads the antenna patterns that makers publish: MSI, NSMA and Radio Mobile files."""
