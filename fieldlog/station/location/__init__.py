"""Where the car is and what time it is: the location that is sent, the track and the clock."""
