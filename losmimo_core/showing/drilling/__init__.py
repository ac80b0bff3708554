"""What an installer drills by: the holes, their dimensioned sheet, and the full-size template."""
