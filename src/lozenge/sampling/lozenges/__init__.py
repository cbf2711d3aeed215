"""The samplers of lozenge tilings."""
