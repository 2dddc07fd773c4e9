"""Faults of layout that a script can see: blank charts, clipped labels, a page too wide."""

_FAULTS = """() => {
  const faults = [];
  const main = document.querySelector(".stMain");
  if (main.scrollWidth > main.clientWidth + 1) faults.push("the page scrolls sideways");
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    if (!plot.checkVisibility()) continue;
    const name = plot.closest("[class*='st-key-']").className.match(/st-key-\\S+/)[0];
    const box = plot.querySelector(".main-svg").getBoundingClientRect();
    const marks = ".point, .js-line, .js-fill, .box, image, .contourlevel, .shapelayer path";
    if (box.width < 50 || !plot.querySelector(`${marks}, .annotation, canvas`)) {
      faults.push(`${name} is blank`);
    }
    for (const label of plot.querySelectorAll(".main-svg text")) {
      const at = label.getBoundingClientRect();
      if (!at.width || !label.textContent.trim() || label.closest(".scrollbox")) continue;
      const over = Math.max(
        box.left - at.left, at.right - box.right, box.top - at.top, at.bottom - box.bottom);
      if (over > 3) faults.push(`${name} clips "${label.textContent}"`);
    }
  }
  const mayBeCut = [
    ...document.querySelectorAll('[data-testid="stMetricValue"] *'),
    ...[...main.querySelectorAll(":is(div, p, span):not(svg *)")].filter(
      (text) => text.checkVisibility() && getComputedStyle(text).textOverflow === "ellipsis"),
  ];
  for (const value of mayBeCut) {
    if (value.scrollWidth > value.clientWidth + 1) faults.push(`"${value.innerText}" is cut short`);
  }
  return faults;
}"""


def layout_faults(app):
    return [f"{app.page.title()}: {fault}" for fault in app.page.evaluate(_FAULTS)]
