"""A student with no data: from the home page through a lesson into the Lab and the builder."""

from playwright.sync_api import expect

from tests.browser.tree_chart import captions, chart, click_on


def test_a_student_goes_from_home_through_a_lesson_to_the_lab_and_builds_a_vine(app):
    app.open().sees("A vine joins the strongest pairs first")
    expect(app.page.locator(".stPlotlyChart:visible").first).to_be_in_viewport(ratio=0.9)

    app.click("Take the course").sees("Why correlation is not enough")
    app.choose("Right market", "Gumbel").sees("10 under the Gaussian copula and 5 under the Gumbel")
    app.page.get_by_text("They are the same.").click()
    app.settle().sees("Not quite.")
    app.page.get_by_text("They can still differ several times over.").click()
    app.settle().sees("Right.")

    app.click("Open this in the Lab")
    expect(app.page).to_have_title("Lab · Vinelab")
    assert "gaussian" in app.page.url
    assert "gumbel" in app.page.url
    assert app.page.locator(".stAlert").all_inner_texts() == []
    expect(app.button("Undo")).to_be_disabled()

    app.go("Learn").sees("5 under the Gumbel")
    app.click("6 Vines").click("Open this in Build").sees("Summer days: 3 series")
    assert {"Ice cream", "Heat", "Sunburn"} <= {each["text"] for each in captions(chart(app))}
    app.click("Start empty")
    click_on(app, "Ice cream", "Sunburn", "Sunburn", "Heat").sees("Tree 1 is complete")
    click_on(app.click("On to tree 2"), *(each["text"] for each in captions(chart(app))[:2]))
    expect(app.button("Finish the vine")).to_be_disabled()

    for _ in range(5):
        app.click("Undo")
    app.sees("Nine stocks: 9 series")
