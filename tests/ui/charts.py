"""Finding the charts of a page that runs without a browser."""


def charts(block):
    """Give each figure as text, live or not, but without the empty one that loads Plotly."""
    plain = [each.proto.spec for each in block.get("plotly_chart") if each.proto.alt]
    return plain + [each.proto.json for each in block.get("bidi_component")]
