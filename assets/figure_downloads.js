// The browser draws the image, so the server needs no renderer.
window.downloadFigure ??= (event) => {
  const button = event.target.closest(".figure-downloads button");
  if (!button) return;
  const plot = button.closest("[class*='st-key-figure-']").querySelector(".js-plotly-plot");
  const { format, filename } = button.dataset;
  window.Plotly.downloadImage(plot, {
    format,
    filename,
    width: plot.clientWidth,
    height: plot.clientHeight,
    scale: format === "png" ? 3 : 1,
  });
};
document.addEventListener("click", window.downloadFigure);
