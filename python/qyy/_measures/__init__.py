"""What a schedule amounts to: activities, productivity and emissions."""
