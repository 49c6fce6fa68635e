"""What can be learned from a schedule."""
