"""Draws the pictures of the README and of algorithm.md, from the page that `make demo` writes."""

import io
import shutil
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

DOCS = Path(__file__).parent
# For each picture, its parts from left to right: each from the first frame that says these words.
PICTURES = {
    "sorted": [("has rank #0", "#graph"), ("has rank #0", "#mesh")],
    "coarsened": [
        ("Each of the 26", "#graph"),
        ("Step 1b", "#contracted"),
        ("Step 1c", "#graph"),
    ],
    "blocks": [("splits", "#contracted"), ("survive", "#contracted")],
    "gathered": [("survive", "#mesh"), ("Step 3.", "#mesh")],
    "trees": [(f"Step {step},", "#contracted") for step in ("i", "iii", "iv")],
}


def go_to(page: Page, words: str) -> None:
    for frame in range(int(page.get_attribute("#scrub", "max") or 0) + 1):
        page.fill("#scrub", str(frame))
        if words in page.inner_text("#told"):
            return
    raise SystemExit(f"no frame says {words!r}")


def save(name: str, shots: list[bytes]) -> None:
    images, gap = [Image.open(io.BytesIO(shot)) for shot in shots], 24
    size = sum(image.width + gap for image in images) - gap, max(image.height for image in images)
    whole, left = Image.new("RGB", size, "white"), 0
    for image in images:
        whole.paste(image, (left, (whole.height - image.height) // 2))
        left += image.width + gap
    whole.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        DOCS / f"images/{name}.png", optimize=True
    )


with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1400, "height": 860})
    page.goto((DOCS.resolve().parent / "demo.html").as_uri())
    page.wait_for_selector("body[data-ready]")
    go_to(page, "Inside step 2")
    save("report", [page.screenshot()])
    for name, parts in PICTURES.items():
        shots = []
        for words, part in parts:
            go_to(page, words)
            shots.append(page.locator(part).screenshot())
        save(name, shots)
