"""Small named checks on a submission."""
