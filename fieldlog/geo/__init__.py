"""Private. Points to counties and grids; fixes to crossings."""

__all__: list[str] = []
