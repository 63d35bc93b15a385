import pytest
from playwright.sync_api import expect

from tests.browser.test_walks import follow, import_order, press, see
from tests.factories import DATA


@pytest.mark.slow
def test_a_joints_form_follows_its_type_and_its_page_shows_it_assembled(sign_in):
    page = sign_in("designer")
    import_order(page, DATA / "portal.json", "3004")
    follow(page, "Joints")
    follow(page, "Конёк")
    expect(page.locator(".joint-views svg")).to_have_count(3)

    follow(page, "Edit")
    page.locator("[name=bolts_in_row]").select_option("4")
    expect(page.locator("[name=lap_mm]")).to_be_hidden()
    page.locator("[name=type]").select_option("welded_splice")
    expect(page.locator("[name=lap_mm]")).to_be_visible()
    expect(page.locator("[name=bolts_in_row]")).to_be_hidden()
    page.locator("[name=slope_deg]").fill("")
    page.get_by_role("button", name="+ Combination").click()
    page.get_by_label("Q, kN").fill("12,5")
    press(page, "Save")
    see(page, "Welded site splice")
    follow(page, "Edit")
    expect(page.get_by_label("Q, kN")).to_have_value("12.5")
