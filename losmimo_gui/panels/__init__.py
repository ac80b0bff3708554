"""The parameter panel and the headline."""
