"""Russian doll search: the optimum of each size bounds the search for the next."""
