"""The report, in headless Chromium."""

import json
import random
import shutil
from itertools import pairwise

import pytest
from playwright.sync_api import sync_playwright

from support.graphs import pairing_path, random_graph
from support.tools import ROOT, demo_arguments, needs

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
pytestmark = needs(CHROMIUM, "Chromium is not installed")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def open_report(browser, cli, tmp_path):
    page = browser.new_page(viewport={"width": 1400, "height": 900})
    problems, report = [], tmp_path / "report.html"
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url))

    def run(edges, *options):
        if edges is not None:
            (tmp_path / "graph.tsv").write_text("".join("{}\t{}\t{}\n".format(*e) for e in edges))
            options = (tmp_path / "graph.tsv", "--engine", "emulator", *options)
        status, output, messages = cli("run", *options, "--report", report, "--json")
        assert status == 0, messages
        assert report.stat().st_size < 5_000_000
        page.goto(report.as_uri())
        page.wait_for_selector("body[data-ready]")
        return page, json.loads(output)

    yield run
    assert problems == []


def forest_shown(page):
    return page.locator("line.forest title").all_text_contents()


def frames(page):
    """What the page shows at each frame."""
    return page.evaluate(
        """() => Array.from({length: Number(scrub.max) + 1}, () => {
            const all = (query) => [...document.querySelectorAll(query)];
            const seen = {
                steps: all("#outline .now, #outline .within").map((item) => item.dataset.step),
                picture: all("#mesh, #graph, #contracted").map((svg) => svg.innerHTML).join(),
                forest: all("line.forest").map((line) => line.textContent),
                counts: all("#counts dd").map((count) => count.textContent),
                nodes: all("#contracted .node").length,
                joins: all("#contracted .join").length,
                arrows: all("#contracted .pointer").length,
                hidden: all("#controls, #told, #mesh, #graph, #contracted").filter((part) => {
                    const { top, right, bottom } = part.getBoundingClientRect();
                    const isCut = part === told && text.getBoundingClientRect().bottom > bottom;
                    return isCut || top < -1 || bottom > innerHeight + 1 || right > innerWidth;
                }).map((part) => part.id).join(),
            };
            forward.click();
            return seen;
        })"""
    )


def assert_ends_on(page, result):
    page.press("#scrub", "End")
    assert forest_shown(page) == [f"{u} – {v}: {weight}" for u, v, weight in result["forest"]]
    vertices = page.locator("#graph circle")
    colours = vertices.evaluate_all("all => all.map(circle => circle.getAttribute('fill'))")
    pairs = set(zip(map(result["labels"].get, vertices.all_text_contents()), colours, strict=True))
    assert len(pairs) == len(set(colours)) == result["components"]


def open_demo(open_report):
    return open_report(None, *demo_arguments(None)[1:-2], "--engine", "emulator")


def test_the_demo_opens_with_an_introduction_visits_every_step_and_never_stands_still(open_report):
    page, result = open_demo(open_report)
    topics = page.locator("#introduction b").all_text_contents()
    assert topics[:3] == ["The problem.", "The mesh.", "A PE."]
    seen = frames(page)
    outline = page.locator("#outline li").evaluate_all("all => all.map(item => item.dataset.step)")
    assert {step for frame in seen for step in frame["steps"]} == set(outline)
    assert set(outline) > {"1", "2", "3", "a", "b", "c", "i", "ii", "iii", "iv", "v"}
    assert all(one["picture"] != later["picture"] for one, later in pairwise(seen))
    # The contracted graph has a node for each supervertex, and a line for each live edge.
    contracted = [frame for frame in seen if frame["steps"] == ["1", "c"]]
    assert [(f["nodes"], f["joins"]) for f in contracted] == [(12, 48), (6, 34)]
    assert [f["counts"][:2] for f in contracted] == [["12", "48"], ["6", "34"]]
    # Each vertex has one arrow, unless it is a root.
    assert [f["arrows"] for f in seen if f["steps"] == ["1", "b"]] == [26, 26, 12]
    assert [f["arrows"] for f in seen if f["steps"][-1] in ("i", "iv")] == [3, 4, 1, 1]
    assert_ends_on(page, result)


def test_the_sentence_and_the_pictures_stay_in_view_while_stepping(open_report):
    page, _ = open_demo(open_report)
    for width, height in [(1400, 900), (1280, 720), (390, 664), (844, 390)]:
        page.set_viewport_size({"width": width, "height": height})
        page.press("#scrub", "Home")
        assert [frame["hidden"] for frame in frames(page)[1:] if frame["hidden"]] == [], width


@pytest.mark.parametrize(
    ("edges", "options"),
    [
        (None, "--example karate-club --engine emulator"),
        (pairing_path(60), "--algorithm hybrid --dims 3"),
        (random_graph(60, random.Random(1), 2), "--algorithm boruvka --link-words 2 --maximum"),
        pytest.param(None, "--example karate-club --engine verilator", marks=pytest.mark.slow),
    ],
    ids=["pipeline", "hybrid", "boruvka", "verilator"],
)
def test_the_forest_grows_to_the_runs_result(open_report, edges, options):
    page, result = open_report(edges, *options.split())
    seen = frames(page)
    assert all(set(one["forest"]) <= set(later["forest"]) for one, later in pairwise(seen))
    assert not seen[0]["forest"] and len({len(frame["forest"]) for frame in seen}) > 2
    assert_ends_on(page, result)
    assert ("heaviest" in page.inner_text("#outline")) == ("--maximum" in options)
    assert "--algorithm stout" in page.inner_text("#introduction")
    slices = [f"z = {z}" for z in range(4)] * ("--dims 3" in options)
    assert page.locator("#mesh .slice").all_text_contents() == slices


def test_the_controls_work_and_names_stay_text(open_report):
    name = "</script><img src=x onerror=console.log(1)>"
    page, _ = open_report([(name, "b", 3), ("b", "@RUN@", 1)])
    assert name in page.locator("#graph circle").all_text_contents()
    page.locator("#mesh .cell").first.click()
    assert page.inner_text("#holds") == f"holds the edge {name} – b."
    page.locator("#graph .grip").nth(1).dispatch_event("click")
    assert page.inner_text("#selected") == "PE (1, 0)"
    lit = page.get_attribute("#lit", "x2")
    page.press("#mesh", "ArrowLeft")
    assert page.inner_text("#selected") == "PE (0, 0)" and page.get_attribute("#lit", "x2") != lit

    page.press("#later", "Shift+ArrowRight")
    assert page.get_attribute("#outline .now", "data-step") == "ring"
    link, now = page.evaluate("link.href"), page.inner_text("#now")
    page.goto("about:blank")
    page.goto(link)
    page.wait_for_selector("body[data-ready]")
    assert page.inner_text("#now") == now
    page.select_option("#speed", "120")
    page.click("#play")
    page.wait_for_selector("#outline .now[data-step=deliver]")


def test_a_large_run_is_sampled_but_counted_whole(open_report):
    page, result = open_report(random_graph(1500, random.Random(0), 20))
    assert "one PE in 2 along each axis" in page.inner_text("#notes")
    assert "of 1,500 edges are drawn" in page.inner_text("#notes")
    page.press("#scrub", "End")
    assert page.locator("#counts dd").last.inner_text() == f"{len(result['forest']):,}"


def test_an_empty_graph(open_report):
    page, _ = open_report([])
    assert page.locator("#graph circle").count() == 0


def test_a_users_program_shows_its_lines_and_ends_on_its_answer(open_report):
    program = ROOT / "examples/image_components.py"
    page, result = open_report(None, "--program", program, "--engine", "emulator")
    lines = program.read_text().splitlines()
    shown = [
        (int(n), code)
        for n, code in zip(
            *(page.locator(f"#outline {tag}").all_text_contents() for tag in ("b", "span")),
            strict=True,
        )
    ]
    assert shown == [(n, lines[n - 1].strip()) for n in (11, 13, 14, 15, 16, *range(18, 25))]
    page.press("#scrub", "End")
    page.select_option("#colour", "label")
    assert page.locator("#mesh .value").all_text_contents() == [
        str(n) for (n,) in result["records"]
    ]
