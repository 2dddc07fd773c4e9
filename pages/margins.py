"""Margins: from each series to uniforms, and whether that worked."""

import pandas as pd
import streamlit as st

from vine.margins.diagnostics import SIGNIFICANCE
from vine.plots.margins import residual_figure, series_figure
from vine.ui.display import show_chart, show_table, table_downloads
from vine.ui.frame import frame
from vine.ui.margins.controls import fitted_or_cancelled, pick_margins
from vine.ui.navigation import link_to
from vine.ui.python import show_python
from vine.wording import markdown_text

HEADINGS = {
    "sound": "Sound",
    "ljung_box": "Ljung-Box",
    "ljung_box_squares": "Squares",
    "arch": "ARCH",
    "kolmogorov_smirnov": "KS",
    "verdict": "Verdict",
}
TIPS = {
    "Sound": "Sound",
    "Ljung-Box": "Ljung-Box test",
    "Squares": "Ljung-Box test",
    "ARCH": "ARCH test",
    "KS": "Kolmogorov-Smirnov test",
}

study = frame("Margins", needs_margins=False)
name = pick_margins(study)
study = fitted_or_cancelled(study)
margins = study.margins
assert margins is not None

with st.container():
    if margins.failures:
        lines = (markdown_text(f"{series}: {why}") for series, why in margins.failures.items())
        st.warning("  \n".join(lines), icon=":material/warning:")

margin = margins.margin(name)
show_chart(series_figure(margins, name), f"Series {name}", key="margin-series")
with st.spinner("Testing the residuals"):
    table = margins.tests[list(HEADINGS)].rename(columns=HEADINGS).rename_axis("Series")
verdict = table["Verdict"][name]
st.markdown(f"**{markdown_text(name)}** · {markdown_text(f'{margin.title}. {verdict}')}")
show_chart(
    residual_figure(margins, name),
    f"Residuals {name}",
    "Under a good margin, all but about one bar in twenty stay in the grey bands, the QQ plot "
    "follows its line, and the uniforms are flat.",
    key="margin-residuals",
)

st.subheader(f"{table['Sound'].sum()} of {len(table)} series are sound", anchor=False)
st.caption(f"The numbers are p-values. One below {SIGNIFICANCE} counts as a fault.")
longest_verdict = int(table["Verdict"].str.len().max())
show_table(
    table.assign(Sound=table["Sound"].map({True: "✓ yes", False: "✗ no"})),
    "Margin tests",
    tips=TIPS,
    column_config={"Verdict": st.column_config.TextColumn(width=longest_verdict * 7)},
)

with st.expander("Parameters"):
    estimates = margins.estimates.rename(columns={"model": "Model", "aic": "AIC"}).rename_axis(
        "Series"
    )
    precise = st.column_config.NumberColumn(format="%.4g")
    columns = dict.fromkeys(estimates.columns[1:-1], precise)
    show_table(estimates, "Margin parameters", digits=1, column_config=columns, tips={"AIC": "AIC"})
    if len(margin.ranking) > 1:
        st.caption(markdown_text(f"The candidates for {name}, best first:"))
        show_table(pd.DataFrame(margin.ranking, columns=["Model", "AIC"]), "Candidates", digits=1)
with st.expander("Uniforms and residuals"):
    for title, values in (("Uniforms", margins.uniforms), ("Residuals", margins.residuals)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(title)
            table_downloads(values, title)
show_python(
    study, "print(margins.estimates.to_string())\nprint(margins.tests.to_string())", key="margins"
)
link_to("Explore", "Explore the dependence")
