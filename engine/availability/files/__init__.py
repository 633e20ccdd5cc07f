"""What the headers of this family's tables leave open."""
