"""Contest, cup and award files, and what follows from them."""
