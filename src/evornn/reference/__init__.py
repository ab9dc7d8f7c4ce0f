"""Publishing the reference results, and checking them."""
