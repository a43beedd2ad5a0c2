"""The figures of a run, as a script reads them from its JSON and CSV. Wording is left out."""

WORDING = {"title", "explanation", "wording", "message", "read_as"}


def figures(data):
    if isinstance(data, dict):
        return {key: figures(value) for key, value in data.items() if key not in WORDING}
    return [figures(value) for value in data] if isinstance(data, list) else data


def kept(old, new):
    """`new`, less the fields that `old` does not have."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: kept(value, new[key]) for key, value in old.items() if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [kept(*pair) for pair in zip(old, new, strict=True)]
    return new
