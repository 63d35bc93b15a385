import pytest
from playwright.sync_api import expect

from orders.export import order_xlsx
from orders.order_file import load_order
from tests.browser.conftest import PHONE
from tests.factories import DATA, fields, sample


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def see(page, text):
    expect(page.locator("main")).to_contain_text(text)


def import_order(page, path, number):
    follow(page, "Import an order")
    page.get_by_label("File:").set_input_files(path)
    press(page, "Preview")
    page.get_by_label("Order number").fill(number)
    press(page, "Import")
    see(page, f"Order {number}")


def type_mid_readings(page):
    page.wait_for_load_state()
    for field in page.locator("[data-low]").all():
        middle = (float(field.get_attribute("data-low")) + float(field.get_attribute("data-high"))) / 2
        field.fill(f"{middle:g}".replace(".", ","))


def test_import_check_approve_draw_release_inspect(sign_in):
    sales = sign_in("sales")
    import_order(sales, DATA / "warehouse.json", "3000")
    press(sales, "Confirm the order")

    designer = sign_in("designer")
    follow(designer, "3000")
    press(designer, "Check the order")
    see(designer, "Pass: 6. Fail: 0.")
    press(designer, "Approve the design")
    press(designer, "Draw and issue")
    see(designer, "Shipping marks drawn: 6")
    designer.get_by_role("link", name="Р2").click()
    designer.wait_for_url("**/drawings/*/")
    sheet, width = designer.locator("#viewer svg").first, "sheet => sheet.viewBox.baseVal.width"
    whole = sheet.evaluate(width)
    press(designer, "Zoom in")
    assert sheet.evaluate(width) < whole

    shop = sign_in("shop")
    follow(shop, "3000")
    press(shop, "Release to the shop")
    see(shop, "New pieces: 78")

    inspector = sign_in("inspector")
    inspector.get_by_role("searchbox").fill("3000-001")
    inspector.keyboard.press("Enter")
    expect(inspector.locator("#verdict")).to_contain_text("Incomplete")
    type_mid_readings(inspector)
    press(inspector, "Save the readings")
    expect(inspector.locator("#verdict")).to_contain_text("Accepted")


@pytest.mark.slow
def test_an_xlsx_becomes_a_sent_quote(sign_in, tmp_path):
    (tmp_path / "order.xlsx").write_bytes(order_xlsx(load_order(DATA / "members.csv")))
    sales = sign_in("sales")
    import_order(sales, tmp_path / "order.xlsx", "3001")
    follow(sales, "Selection")
    press(sales, "Select profiles")
    press(sales, "Apply to the order")
    see(sales, "Members changed")
    follow(sales, "Quotes")
    press(sales, "Price the order")
    press(sales, "Freeze as sent")
    expect(sales.locator(".steps .now")).to_have_text("Quoted")
    assert sales.request.get(sales.get_by_role("link", name="PDF").get_attribute("href")).body().startswith(b"%PDF")


def record(page, title, **typed):
    page.get_by_role("link", name=title, exact=True).click()
    page.wait_for_url("**/records/**")
    for name, value in typed.items():
        field = page.locator(f"[name={name}]")
        field.check() if value is True else field.select_option(index=value) if isinstance(value, int) else field.fill(
            value
        )
    press(page, "Save")
    see(page, "Next step")


@pytest.mark.slow
def test_on_a_phone_a_piece_is_rejected_reworked_accepted_and_given_its_passport(site, sign_in):
    waiting = site.api("shop", "pieces/?stage=dimensional_check")["results"]
    piece = next(one for one in waiting if one["status"] == "incomplete")
    inspector, shop = (sign_in(role, PHONE, f"/p/{piece['id']}/") for role in ("inspector", "shop"))

    type_mid_readings(inspector)
    inspector.get_by_label("Flange tilt").fill("2")
    expect(inspector.locator(".reading.bad")).to_contain_text("out of limits")
    inspector.context.set_offline(True)
    press(inspector, "Save the readings")
    see(inspector, "No connection")
    inspector.context.set_offline(False)
    inspector.reload()
    expect(inspector.get_by_label("Flange tilt")).to_have_value("2")
    assert inspector.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
    inspector.get_by_role("button", name="Save the readings").dblclick()
    expect(inspector.locator("#verdict")).to_contain_text("Rejected")
    assert len(site.api("shop", f"pieces/{piece['id']}/")["readings"]) == inspector.locator("[data-low]").count()

    shop.reload()
    follow(shop, "Decide")
    shop.get_by_label("What was done").fill("Straightened")
    press(shop, "Save")
    see(shop, "Reworked")

    inspector.reload()
    inspector.get_by_label("Flange tilt").fill("115")
    press(inspector, "Save the readings")
    see(inspector, "far from the nominal")
    inspector.get_by_label("I have checked").check()
    inspector.get_by_label("Flange tilt").fill("1,15")
    expect(inspector.get_by_label("I have checked")).to_have_count(0)
    press(inspector, "Save the readings")
    press(inspector, "Sign: Dimensional check")
    record(inspector, "Log of the line's weld", log="12", consumables="Wire")
    record(inspector, "Manual welds", welder=1, consumables="Э42")
    record(inspector, "Visual check of welds", defects="0", slag_cleaned=True)
    press(inspector, "Sign: Weld check")
    see(inspector, "Next step: Blasting")
    shop.reload()
    press(shop, "Done: Blasting")
    press(shop, "Done: Painting")
    see(shop, "Next step: Final acceptance")

    thicknesses = {part["thickness"] for part in site.api("shop", f"drawings/{piece['drawing_id']}/")["parts"]}
    heat = {"number": "1", "supplier": "A mill", "yield_mpa": 300, "tensile_mpa": 420, "elongation_percent": 25}
    for thickness in thicknesses:
        site.api(
            "inspector", "certificates/", {**heat, "heat": f"H{thickness}", "grade": "С245", "thickness_mm": thickness}
        )
        inspector.reload()
        record(inspector, "Material", certificate=1)
    record(inspector, "Coating", cleaning_grade="2", films_um="85 90 88", finish_class=2, instrument=1)
    press(inspector, "Sign: Final acceptance")
    record(inspector, "Kit", bolts="8", loose_parts="0")

    shop.goto(f"/orders/{piece['order_id']}/shipments/")
    shop.get_by_role("row", name=piece["piece"]).get_by_role("checkbox").check()
    press(shop, "Load a shipment")
    see(shop, "no passport yet")
    inspector.goto(shop.url)
    press(inspector, "Sign and issue the passport")
    link = inspector.get_by_role("link", name="Passport 2038/2").get_attribute("href")
    assert inspector.request.get(link).body().startswith(b"%PDF")


@pytest.mark.slow
def test_the_calculator_follows_typing_and_dragging(sign_in):
    page = sign_in("designer", path="/calculator/")
    verdict = page.locator("#live .badge").first
    expect(verdict).to_have_text("Passes")
    page.get_by_label("Load, kN/m").fill("200")
    expect(verdict).to_have_text("Fails")
    page.get_by_label("Load, kN/m").fill("twenty")
    expect(page.locator("#live")).to_contain_text("is not a number")
    page.get_by_label("Load, kN/m").fill("20")
    press(page, "+ Opening")
    page.get_by_label("Diameter, mm").fill("400")
    expect(page.locator("#live:not(.stale)")).to_contain_text("at 6000 mm")
    page.locator("[data-moves]").hover()
    box = page.locator("[data-moves]").bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] - 40, box["y"] + box["height"] / 2, steps=4)
    page.mouse.up()
    moved = page.locator("[name='openings.0.x_mm']").input_value()
    assert int(moved) < 6000
    expect(page.locator("#live")).to_contain_text(f"at {moved} mm")


@pytest.mark.slow
def test_a_member_is_typed_into_a_new_order(sign_in):
    page = sign_in("designer", path="/orders/new/")
    page.get_by_label("Order number").fill("3002")
    press(page, "Save")
    follow(page, "+ Member")
    for name, value in {
        "mark": "Б7",
        "profile": "wtb 1000-300х16",
        "length_mm": "9 000",
        "ly_mm": "3000",
        "forces.0.mx_knm": "300,5",
    }.items():
        page.locator(f"[name='{name}']").fill(value)
    press(page, "Save")
    expect(page.locator("h1")).to_contain_text("Б7")
    see(page, "Passes")


@pytest.mark.slow
def test_the_api_reference_loads_with_no_outside_assets(sign_in):
    page = sign_in("designer")
    follow(page, "API")
    expect(page.locator("body")).to_contain_text("/api/v1/orders/")


@pytest.mark.slow
def test_saving_an_untouched_member_changes_nothing(site, sign_in):
    special = {"hw_end_mm": 600, "flange_changes": [{"x_mm": 2000, "flange": "top", "bf_mm": 250, "tf_mm": 12}]}
    folded = {"web": "triangular", "hw_mm": 600, "tw_mm": 2, "bf_mm": 150, "tf_mm": 6, "wave_mm": 280, "depth_mm": 45}
    members = [
        *sample("details.json")["members"],
        fields(mark="S1", **special, web_covers=[{"from_mm": 0, "to_mm": 500, "thickness_mm": 4}], gamma_c=0.95),
        fields(mark="S2", section=folded, forces=[{"name": "a", "mx_knm": 1.125, "x_mm": 10, "local_kn": 1}]),
    ]
    order = site.api("designer", "orders/", {"order": "E", "code": "sp16", "members": members})
    page = sign_in("designer")
    for member in order["members"]:
        page.goto(f"/members/{member['id']}/edit/")
        press(page, "Save")
        page.wait_for_url(f"**/members/{member['id']}/")
    assert site.api("designer", f"orders/{order['id']}/")["members"] == order["members"]
