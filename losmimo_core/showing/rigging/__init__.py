"""What a rigger needs: each dish's figures, and the sheet that holds them."""
