"""Ways of sending CW and recorded speech."""
