"""Finding the charts of a page that runs without a browser."""


def charts(block):
    """Give each figure as text."""
    return [each.proto.json for each in block.get("bidi_component")]
