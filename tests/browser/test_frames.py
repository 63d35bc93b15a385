import pytest
from playwright.sync_api import expect

from tests.browser.test_walks import follow, import_order, press, see
from tests.factories import DATA


@pytest.mark.slow
def test_a_frame_goes_from_its_file_to_its_page_and_is_changed_there(sign_in):
    page = sign_in("designer")
    import_order(page, DATA / "three-span-frame.json", "3003")
    follow(page, "Frames")
    follow(page, "Ф1")
    expect(page.locator("#members tbody tr")).to_have_count(11)
    expect(page.locator("main svg").first).to_be_visible()

    follow(page, "Edit")
    loads = page.locator("section", has=page.get_by_role("heading", name="Loads on nodes"))
    loads.get_by_role("button", name="+ Load").click()
    for label, text in (("Load case", "snow"), ("Node", "Д"), ("Down, kN", "12,5")):
        loads.get_by_label(label, exact=True).last.fill(text)
    press(page, "Save")
    expect(loads.locator("tbody").last).to_contain_text("There is no node «Д»")
    loads.get_by_label("Node", exact=True).last.fill("В")
    press(page, "Save")

    follow(page, "К1")
    follow(page, "Edit")
    see(page, "It takes its length, quantity and forces from")
    expect(page.locator("#live .badge").first).to_have_text("Passes")
    page.locator("[name=profile]").fill("WTA 333-200x10")
    expect(page.locator("#live .badge").first).to_have_text("Fails")
