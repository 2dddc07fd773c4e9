"""Backtest 20 stocks over 2007–2022, and time the same steps with arch and pyvinecopulib.

python -m benchmarks.backtest           the R-vine's speed against the peer's, and peak memory
python -m benchmarks.backtest --rates   every model's breach rates, as Markdown
python -m benchmarks.backtest --app     the nine stocks, from the click to the first point drawn
"""

import argparse
import os
import shutil
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from loky import cpu_count, get_reusable_executor

from vine.data.examples import load_example
from vine.progress import finish
from vine.risk.backtest import Run
from vine.risk.forecasters import BASELINES
from vine.risk.settings import BacktestSettings

TRAIN, REFIT, DRAWS, LEVELS = 1_000, 20, 10_000, (0.005, 0.01, 0.05)
RACE = ["r-vine", "t", "gaussian", "independence", *BASELINES]


def peer_window(past, later, seed):
    """Do one window as a quant's script would. Give its VaR and ES, and the seconds it took."""
    import pandas as pd
    import pyvinecopulib as pv
    from arch import arch_model
    from scipy import stats

    start = time.perf_counter()
    means, volatilities, residuals, shapes = [], [], [], []
    for series in 100 * np.vstack([past, later]).T:
        fit = arch_model(pd.Series(series), dist="t").fit(
            disp="off", last_obs=len(past), show_warning=False
        )
        forecast = fit.forecast(start=len(past) - 1)
        means.append(forecast.mean.to_numpy()[:, 0] / 100)
        volatilities.append(np.sqrt(forecast.variance.to_numpy()[:, 0]) / 100)
        residuals.append(fit.std_resid[: len(past)])
        shapes.append(fit.params["nu"])
    families = [pv.indep, pv.gaussian, pv.student, pv.clayton, pv.gumbel, pv.frank, pv.joe]
    controls = pv.FitControlsVinecop(family_set=families, selection_criterion="aic")
    model = pv.Vinecop.from_data(pv.to_pseudo_obs(np.column_stack(residuals)), controls)
    u = model.inverse_rosenblatt(np.random.default_rng(seed).random((DRAWS, past.shape[1])))
    nu = np.array(shapes)
    draws = stats.t.ppf(u, nu) * np.sqrt((nu - 2) / nu)
    risk = []
    for mean, volatility in zip(np.transpose(means), np.transpose(volatilities), strict=True):
        losses = -np.sort(mean.mean() + draws @ volatility / len(mean))
        tails = [losses[: round(DRAWS * level)] for level in LEVELS]
        risk.append([[tail[-1] for tail in tails], [tail.mean() for tail in tails]])
    return np.array(risk), time.perf_counter() - start


def memory():
    """Give the resident bytes of this process and its workers."""
    me, total = psutil.Process(), 0
    for process in (me, *me.children(recursive=True)):
        try:
            total += process.memory_info().rss
        except psutil.NoSuchProcess:
            continue
    return total


def run(returns, models, index=None):
    """Give the backtest of 2007–2022, its seconds and its peak memory."""
    days = len(returns.loc["2007":])
    settings = BacktestSettings(TRAIN, days, REFIT, levels=LEVELS, draws=DRAWS, index=index)
    peak, looked, start = 0, 0.0, time.perf_counter()

    def watch(_):
        nonlocal peak, looked
        if time.perf_counter() - looked > 0.2:
            peak, looked = max(peak, memory()), time.perf_counter()

    result = finish(Run(returns, models, settings).steps(), watch)
    return result, time.perf_counter() - start, peak


def speed(stocks, peer_windows):
    result, seconds, peak = run(stocks, "r-vine")
    days, cores = result.days_done, cpu_count(only_physical_cores=True)
    starts = np.arange(0, days, REFIT)
    chosen = starts[((np.arange(peer_windows) + 0.5) * len(starts) / peer_windows).astype(int)]
    values = stocks.to_numpy()[-days - TRAIN :]
    pool = get_reusable_executor(cores, env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})
    tasks = [
        pool.submit(peer_window, values[day : day + TRAIN], values[day + TRAIN :][: REFIT - 1], day)
        for day in chosen
    ]
    risks, times = zip(*(task.result() for task in tasks), strict=True)
    # The peer is granted a perfect spread of its windows over the cores, and no time to start.
    theirs = np.mean(times) * len(starts) / cores
    ours = np.concatenate([result.var[day : day + REFIT, 0] for day in chosen])
    gap = np.mean(np.abs(np.concatenate(risks)[:, 0] / ours - 1))
    print(f"{stocks.shape[1]} stocks, {days:,} days, {len(starts)} windows, {cores} cores")
    print(f"Vinelab               {seconds:7.0f} s, peak memory {peak / 1e9:.2f} GB")
    print(f"arch + pyvinecopulib  {theirs:7.0f} s, from {peer_windows} evenly spread windows")
    print(f"Ratio                 {theirs / seconds:7.1f}")
    print(f"On those windows, the two VaRs differ by {gap:.1%} on average.")


def rates(returns):
    result, _, peak = run(returns, RACE, index="SP500")
    days = result.days
    print(
        f"{result.days_done:,} days, peak memory {peak / 1e9:.2f} GB, {len(result.notes)} notes\n"
    )
    print("| Model | 0.5% | 1% | 5% | 1% in 2008 | 1% in 2020 | Loss at 1% | Fails at 1% |")
    print("|---|" + "--:|" * 6 + "---|")
    for name in result.names:
        own = days[days["model"] == name]
        one = own[own["level"] == 0.01].set_index("date")["breach"]
        shares = [
            *own.groupby("level")["breach"].mean(),
            one.loc["2008"].mean(),
            one.loc["2020"].mean(),
        ]
        failed = [
            test
            for test, check in result.checks(name, 0.01).items()
            if check.outcome in ("fails", "red")
        ]
        loss = f"{1e4 * result.losses(name, 0.01).mean():.2f}"
        print(
            "|",
            " | ".join(
                [
                    f"`{name}`",
                    *(f"{share:.2%}" for share in shares),
                    loss,
                    ", ".join(failed) or "none",
                ]
            ),
            "|",
        )
    print("", *result.notes, sep="\n")


def first_point(repeats=3):
    """Time a new visitor's backtest in a browser. The first visitor meets a fresh server."""
    from playwright.sync_api import sync_playwright

    from tests.browser.driver import BROWSER_FLAGS, App, running_app

    program = os.environ.get("VINELAB_BROWSER") or shutil.which("chromium")
    with (
        tempfile.TemporaryDirectory() as folder,
        running_app(Path(folder) / "log.txt") as address,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=program, args=BROWSER_FLAGS)
        for _ in range(repeats):
            app = App(browser, address).open("risk")
            app.button("Run backtest").hover()
            start = time.perf_counter()
            app.page.mouse.down()
            app.page.mouse.up()
            app.page.wait_for_function("document.querySelector('.scatterlayer .js-line')")
            first = time.perf_counter() - start
            app.sees("Verdicts on")
            whole = time.perf_counter() - start
            print(f"First point after {first:.2f} s, all 125 days after {whole:.1f} s")
            app.page.context.close()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rates", action="store_true", help="race all models, and time nothing")
    parser.add_argument("--app", action="store_true", help="time the first point in a browser")
    parser.add_argument("--peer-windows", type=int, default=4, help="windows to time the peer on")
    arguments = parser.parse_args()
    returns = load_example("twenty-stocks").returns()
    if arguments.app:
        first_point()
    elif arguments.rates:
        rates(returns)
    else:
        speed(returns.drop(columns="SP500"), arguments.peer_windows)
