"""The formats of regions and tilings."""
