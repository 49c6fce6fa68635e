"""The methods behind `qyy.solve`."""
