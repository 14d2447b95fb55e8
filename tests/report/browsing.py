"""Reading and working a page in the browser."""

import json

DOT_VIEW = "views['dot-chart']"
CELLS = "lines => lines.map((line) => [...line.cells].map((cell) => cell.innerText.trim()))"

# Whatever is drawn beyond the screen's edge, or beyond that of a box which would scroll or clip it.
CUT_OFF = """() => [...document.querySelectorAll("th, td, svg, canvas, button, input, select, p, h1, h3, a")]
  .filter((part) => part.getClientRects().length && !part.ownerSVGElement)
  .filter((part) => {
    const { left, right } = part.getBoundingClientRect();
    const frame = part.closest(".wide, .chart, section, html").getBoundingClientRect();
    return left < frame.left - 1 || right > Math.min(frame.right, document.documentElement.clientWidth) + 1;
  })
  .map((part) => part.outerHTML.slice(0, 80))"""


def rows(page, table="#ortholog-table"):
    return page.eval_on_selector_all(f"{table} tbody tr:not(.detail)", CELLS)


def search(page, query, table="#ortholog-table"):
    page.fill(f"{table} [type=search]", query)


def wait_for(page, condition):
    page.wait_for_function(f"() => {condition}")


def top_of(page, selector):
    return page.locator(selector).bounding_box()["y"]


def downloaded(page, button):
    """The file that a button gives when it is pressed by keyboard."""
    with page.expect_download() as waiting:
        page.press(button, "Enter")
    return waiting.value.path()


def marks(page, layer):
    return json.loads(page.evaluate(f"JSON.stringify({DOT_VIEW}.data('{layer}'))"))  # far quicker as text


def shown_range(page, channel):
    return page.evaluate(f"{DOT_VIEW}.scale('{channel}').domain()")


def point_at(page, x, y):
    page.locator("#dot-chart").scroll_into_view_if_needed()
    box = page.locator("#dot-chart canvas").bounding_box()
    across, down = page.evaluate(f"[{DOT_VIEW}.scale('x')({x}), {DOT_VIEW}.scale('y')({y})]")
    padding = page.evaluate(f"{DOT_VIEW}.padding()")
    page.mouse.move(box["x"] + padding["left"] + across, box["y"] + padding["top"] + down)


def swipe(page, *fingers):
    """Each finger is a start and an end, as (x, y) on the screen."""
    session = page.context.new_cdp_session(page)
    for step in range(6):
        points = [
            {"id": number, "x": x + (x2 - x) * step / 5, "y": y + (y2 - y) * step / 5}
            for number, ((x, y), (x2, y2)) in enumerate(fingers)
        ]
        kind = "touchMove" if step else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
