"""Finding things on the Build page's drawing, and clicking them with the mouse."""

from playwright.sync_api import expect

_CAPTIONS = """(chart) => [...chart.querySelectorAll(".annotation")].map((caption) => {
  const { x, y, width, height } = caption.querySelector(".bg").getBoundingClientRect();
  const lines = [...caption.querySelectorAll("tspan.line")].map((line) => line.textContent);
  const text = (lines.join(" ") || caption.textContent).replaceAll("\\u200b", "").trim();
  return { text, x: x + width / 2, y: y + height / 2, width, height };
})"""


def chart(app):
    return app.page.locator(".st-key-build-chart .js-plotly-plot")


def captions(drawing):
    """Give the text, centre and size of every caption, as the browser has drawn it."""
    return drawing.evaluate(_CAPTIONS)


def place_of(app, text):
    (found,) = (each for each in captions(chart(app)) if each["text"] == text)
    return found["x"], found["y"]


def between(app, one, other, share=0.5):
    """Give a point on the straight line from one node to another."""
    start, end = place_of(app, one), place_of(app, other)
    return tuple(a + share * (b - a) for a, b in zip(start, end, strict=True))


def point_at(app, place):
    """Move the mouse there, until the pointer shows that a click would do something."""
    app.page.mouse.move(place[0] - 1, place[1])
    app.page.mouse.move(*place)
    expect(chart(app).locator(".nsewdrag")).to_have_css("cursor", "pointer")


def click_at(app, place):
    point_at(app, place)
    app.page.mouse.click(*place)
    return app.settle()


def click_on(app, *texts):
    for text in texts:
        click_at(app, place_of(app, text))
    return app
