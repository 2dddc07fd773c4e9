"""Work survives a reload and a file, and belongs to one visitor."""

from playwright.sync_api import expect

from tests.study.specimen import NAMES, specimen
from vine.study.file import study_bytes, study_from


def open_study(app, path):
    if not app.button("Save the study").is_visible():
        app.click("Study")
    return app.upload(path)


def test_an_opened_study_survives_damage_and_reloads_and_is_nobody_elses(visit, tmp_path):
    content = study_bytes(specimen())
    (tmp_path / "mine.vinelab").write_bytes(content)
    (tmp_path / "cut.vinelab").write_bytes(content[:-200])
    mine = f"{NAMES[3]}: 4 series"
    app = visit().open("margins")

    open_study(app, tmp_path / "mine.vinelab").sees(mine)
    open_study(app, tmp_path / "cut.vinelab").sees("The study file is damaged").sees(mine)
    app.page.reload()
    app.settle().sees(mine)

    stranger = visit().open(app.page.url.removeprefix(f"{app.address}/"))
    stranger.sees("Nine stocks: 9 series")
    expect(stranger.button("Undo")).to_be_disabled()
    assert "vinelab_visitor" not in app.page.evaluate("document.cookie")

    app.click("Undo").sees("Nine stocks: 9 series").click("Redo").click("Study")
    assert study_bytes(study_from(app.download(app.button("Save the study")))) == content

    (tmp_path / "report.html").write_bytes(app.download(app.button("Write a report")))
    report = visit(address=tmp_path.as_uri())
    report.page.context.set_offline(True)
    complaints = []
    report.page.on("pageerror", lambda error: complaints.append(error))
    report.page.on("console", lambda said: said.type == "error" and complaints.append(said.text))
    report.page.goto((tmp_path / "report.html").as_uri())
    charts = report.page.locator(".chart")
    expect(charts.filter(has=report.page.locator(".main-svg"))).to_have_count(charts.count())
    expect(charts.first.locator(".ytick").nth(1)).to_have_text(NAMES[1])
    charts.first.hover()
    assert report.download(charts.first.get_by_label("Download as SVG")).startswith(b"<svg")
    assert complaints == []


def test_figures_and_tables_download(app):
    app.open("margins")
    figure = app.page.locator(".live-figure").first
    figure.hover()
    assert app.download(figure.get_by_label("Download as SVG")).startswith(b"<svg")
    assert app.download(figure.get_by_label("Download as PNG")).startswith(b"\x89PNG")
    assert b"\nAAPL," in app.download(app.button("CSV"))
    assert app.download(app.button("Excel")).startswith(b"PK")
