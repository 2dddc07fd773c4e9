// Starts to load Plotly, before any chart asks for it. See vine/ui/entry/run_page.py.
(address) => {
  window.plotlyLoaded ??= new Promise((onload) => {
    document.head.append(Object.assign(document.createElement("script"), { src: address, onload }));
  });
}
