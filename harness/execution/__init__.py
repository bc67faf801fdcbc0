"""Where and how one run is made."""
