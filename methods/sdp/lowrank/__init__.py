"""The bound of `sdp-lowrank`.

A subset is z = (1, 2x - 1), and zz' is relaxed to X = T'T, where T has a column for each entry of
z and few rows. Column 0 is fixed, and the size of the subset fixes the sum of the others, which
the descent keeps exactly. Unit columns and cuts go into an augmented Lagrangian. All of that is
in 32 bits and only finds multipliers: certificate.py alone turns them into a bound.
"""
