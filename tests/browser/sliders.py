"""Moving a slider with the mouse."""


def slide(app, label, share):
    """Click on the track of the slider with this label, at this share of its length."""
    named = app.page.get_by_text(label, exact=True)
    slider = app.page.locator(".stSlider:visible").filter(has=named).first
    slider.scroll_into_view_if_needed()
    box = slider.bounding_box()
    app.page.mouse.click(box["x"] + share * box["width"], box["y"] + box["height"] - 20)
    return app.settle()
