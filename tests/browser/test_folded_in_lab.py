def test_a_result_is_closed_after_run_all_and_opens_with_its_figure(lab, browser):
    code = "import lfn_viz as lfn\nlfn.exercises.folded(6 * 7, lfn.figures.chart({'F': [3, 2]}))"
    with lab.notebook(browser, code) as notebook:
        fold = notebook.page.locator(".jp-OutputArea details")
        fold.wait_for()
        assert "42" not in fold.inner_text()
        assert not fold.locator("img").is_visible()
        fold.locator("summary").click()
        assert "42" in fold.inner_text()
        assert fold.locator("img").is_visible()
        assert fold.locator("img").evaluate("img => img.naturalWidth") > 100
