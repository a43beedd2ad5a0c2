"""The methods that find a root, one in each file. Most find an optimum too, as a root of f′."""
