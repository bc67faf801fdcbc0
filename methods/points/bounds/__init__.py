"""Upper bounds: the relaxation, its tangent planes, and the shifts that tighten them."""
