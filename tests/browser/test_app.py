from playwright.sync_api import expect

from scripts.front_end import Screen, serve


def test_the_app_takes_a_file_and_a_touch(browser, tmp_path):
    (tmp_path / "my graph.txt").write_text("rain -- wet -- slip")
    with serve(tmp_path, "app", "my graph.txt") as server:
        page = browser.new_page(viewport={"width": 1024, "height": 768}, has_touch=True)
        page.goto(server.url(""))
        screen = Screen(page)
        expect(screen.count).to_have_text("3")
        page.touchscreen.tap(*screen.point("rain", "wet"))
        expect(screen.status).to_have_text("Assuming rain → wet took 3 DAGs to 1 and forced wet → slip.")
        expect(screen.root).to_be_in_viewport(ratio=0.99)
        page.close()
