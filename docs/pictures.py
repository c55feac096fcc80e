"""Draws the pictures of the README and of algorithm.md, from the reports of real runs."""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from meshforest.host.cli import main

DOCS = Path(__file__).parent
SMALL, LARGE = [str(DOCS.parent / "examples/small.csv")], ["--example", "pairing-path"]
# For each picture: its run, and side by side, parts of the first frame at depth 0 with these words.
PICTURES = {
    "sorted": (SMALL, [("now lie along", "#graph"), ("now lie along", "#mesh")]),
    "coarsened": (
        SMALL,
        [("has selected", "#graph"), *(("takes its root", p) for p in ("#graph", "#contracted"))],
    ),
    "blocks": (LARGE, [(words, "#contracted") for words in ("splits", "left out", "gone back")]),
    "gathered": (LARGE, [("left out", "#mesh"), ("in order, into", "#mesh")]),
    "trees": (LARGE, [("offers are sorted", "#contracted"), ("nothing points", "#contracted")]),
}


def go_to(page: Page, words: str, depth: int = 0) -> None:
    for frame in range(int(page.get_attribute("#scrub", "max") or 0) + 1):
        page.fill("#scrub", str(frame))
        if words in page.inner_text("#text") and page.inner_text("#counts dd >> nth=1") == str(
            depth
        ):
            return
    raise SystemExit(f"no frame says {words!r}")


def save(name: str, shots: list[bytes]) -> None:
    images = [Image.open(io.BytesIO(shot)) for shot in shots]
    size = sum(image.width for image in images), max(image.height for image in images)
    whole, left = Image.new("RGB", size, "white"), 0
    for image in images:
        whole.paste(image, (left, (whole.height - image.height) // 2))
        left += image.width
    whole.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        DOCS / f"images/{name}.png", optimize=True
    )


with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    pages = {}
    for graph in (SMALL, LARGE):
        report = Path(scratch, f"{len(pages)}.html")
        main(
            [
                "run",
                *graph,
                "--algorithm",
                "stout",
                "--engine",
                "emulator",
                "--report",
                str(report),
            ]
        )
        pages[graph[-1]] = page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.goto(report.as_uri())
        page.wait_for_selector("body[data-ready]")
    go_to(page, "blocks are small", depth=2)
    save("report", [page.screenshot()])
    for name, (graph, parts) in PICTURES.items():
        page, shots = pages[graph[-1]], []
        page.add_style_tag(content="#lit, #cursor { display: none } #mesh { max-height: 440px }")
        for words, part in parts:
            go_to(page, words)
            shots.append(page.locator(part).screenshot())
        save(name, shots)
