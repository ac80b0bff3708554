"""What installation errors cost, and how large they may be."""
