"""From each series to uniforms: ranks, distributions and GARCH."""
