"""The sizes that `sdp-lowrank` takes, after elimination. Reading them imports no kernel."""

# A dozen matrices of this size take 3 GB.
MOST_VERTICES = 5000
# Beyond so many there is no branching: the search for cuts cannot number them, and a node would
# take many seconds.
MOST_BRANCHED = 1000
