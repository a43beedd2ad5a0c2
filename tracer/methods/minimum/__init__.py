"""The methods that find a minimum or a maximum, one in each file."""
