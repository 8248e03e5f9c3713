"""Tables of x and u, as people save or paste them."""
