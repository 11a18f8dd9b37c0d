"""A contest logger for amateur-radio mobiles and rovers.

The stable interfaces are the command line, its JSON, the settings file, rule files and logs.
Every module in this package is private and may change in any release.
"""

__all__ = ["__version__"]
__version__ = "0.1.0"
