"""The links that carry news of the station: to a TNC, to APRS-IS and to a DX cluster."""
