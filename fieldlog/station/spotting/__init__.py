"""Being found, and seeing who is on: beacons, spots and broadcasts."""
