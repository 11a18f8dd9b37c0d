"""Textual: shows the station's state and turns keys into its calls."""
