from playwright.sync_api import expect

from vine.learn.lessons import course


def test_every_lesson_is_drawn_and_its_question_is_answered(app):
    app.open("learn")
    for lesson in course().values():
        expect(app.page.locator("h1")).to_have_text(lesson.title)
        expect(app.page).to_have_url(f"{app.address}/learn?lesson={lesson.slug}")
        expect(app.page.locator("h1")).to_be_in_viewport()
        expect(app.page.locator(".stPlotlyChart:visible .main-svg").first).to_be_visible()
        expect(app.page.locator(".st-key-learn-reading")).to_be_in_viewport(ratio=1)
        expect(app.page.locator(".katex-error")).to_have_count(0)
        right = next(answer for answer in lesson.answers if answer.is_right)
        app.page.get_by_test_id("stRadio").get_by_text(right.text, exact=True).click()
        app.sees(right.reason[:40])
        expect(app.page.locator(f".st-key-learn-to-{lesson.slug}")).to_contain_text("✓")
        if lesson.number < len(course()):
            app.page.locator(".st-key-learn-next button").click()
            app.settle()

    app.page.go_back()
    expect(app.page.locator("h1")).to_have_text(course()["overfitting"].title)
    app.open("learn?lesson=tails").sees("Right.")
