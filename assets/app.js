// What every page needs. See vine/ui/entry/run_page.py.
(plotlyAddress) => {
  if (window.plotlyLoaded) return;
  window.plotlyLoaded = new Promise((onload) => {
    document.head.append(Object.assign(document.createElement("script"), { src: plotlyAddress, onload }));
  });

  // The browser draws a figure's image, so the server needs no renderer.
  document.addEventListener("click", async (event) => {
    const button = event.target.closest(".figure-downloads button");
    if (!button) return;
    await window.plotlyLoaded;
    const plot = button.closest("[class*='st-key-figure-']").querySelector(".js-plotly-plot");
    const { format, filename } = button.dataset;
    window.Plotly.downloadImage(plot, {
      format,
      filename,
      width: plot.clientWidth,
      height: plot.clientHeight,
      scale: format === "png" ? 3 : 1,
    });
  });
}
