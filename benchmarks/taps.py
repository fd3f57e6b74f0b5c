"""The targets for the explorer, in real JupyterLab: from mouse-up to the frame that shows the answer."""

import json
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.graphs import hub_network
from benchmarks.measure import Row
from scripts.chromium import launch
from scripts.front_end import Screen, Server, run_cell, serve

ROUNDS = 3
SMALL = ("paper-2", "sachs")

BARE = """
import ipycytoscape as cy, ipywidgets as w
graph, label = cy.CytoscapeWidget(cytoscape_layout={"name": "grid"}), w.Label("0")
graph.graph.add_nodes([cy.Node(data={"id": name, "label": name}) for name in "ab"])
graph.graph.add_edge(cy.Edge(data={"id": "ab", "source": "a", "target": "b"}))
graph.on("edge", "tap", lambda _: setattr(label, "value", str(int(label.value) + 1)))
w.VBox([label.add_class("mecviz-count"), graph.add_class("mecviz-graph")])
"""

CHANGES = """
import json, random, psutil
draw, sizes = random.Random(0), []
for change in range(1, 1001):
    explorer.tap(*draw.choice(explorer.mec.undirected))
    if change % 250 == 0:
        sizes.append(psutil.Process().memory_info().rss / 1e6)
print(json.dumps(sizes))
"""

ASK_ACROSS_THE_HUB = """
busiest = [node for node, _ in sorted(nx.Graph(explorer.mec.undirected).degree, key=lambda item: -item[1])]
explorer.ask(busiest[1], busiest[2])
"""

ON_A_NODE = """cy.nodes().some((n) => {
    const [{ x1, x2, y1, y2 }, { left, top }] = [n.renderedBoundingBox(), host.getBoundingClientRect()];
    return a - left > x1 - 2 && a - left < x2 + 2 && b - top > y1 - 2 && b - top < y2 + 2;
})"""

STOPWATCH = """() => {
    window.laps = {};
    addEventListener("mouseup", () => (window.laps = { start: performance.now() }), true);
    // The first task after the frame. A timer would wait for the page to fill in its cards.
    const afterFrame = (task) =>
        requestAnimationFrame(() => scheduler.postTask(task, { priority: "user-blocking" }));
    const watched = { // a lap ends when its region changes, and then holds what is awaited, if anything is
        count: [".mecviz-count"],
        plot: [".mecviz-plot"],
        answer: [".mv-panel", ".mv-verdict"],
        picture: [".mv-panel", ".mv-strips"],
    };
    for (const [name, [region, awaited]] of Object.entries(watched)) {
        const painted = (laps) => afterFrame(() => (laps[name] ??= performance.now() - laps.start));
        const element = document.querySelector(region);
        const changes = { subtree: true, childList: true, characterData: true };
        const there = () => !awaited || element.querySelector(awaited);
        if (element) new MutationObserver(() => there() && painted(window.laps)).observe(element, changes);
    }
}"""


def run(corpus: Path | None) -> list[Row]:
    hub, arcs = hub_network(corpus)
    opening = "import mecviz, networkx as nx\nexplorer = mecviz.explore({})\n{}explorer"
    cells = {
        "paper-2": opening.format("mecviz.example('paper-2')", ""),
        "sachs": opening.format("mecviz.example('sachs')", ""),
        "sachs with the ranking open": opening.format(
            "mecviz.example('sachs')", "explorer.show('experiments')\n"
        ),
        "sachs with the Data tab open": opening.format("mecviz.example('sachs')", "explorer.show('data')\n"),
        hub: opening.format(f"nx.DiGraph({arcs!r})", ""),
    }
    asked = {
        "sachs with a question": opening.format("mecviz.example('sachs')", "explorer.ask('Erk', 'Akt')\n"),
        f"{hub} with a question": opening.format(f"nx.DiGraph({arcs!r})", ASK_ACROSS_THE_HUB),
    }
    cells |= asked
    bare: list[float] = []
    laps: dict[str, list[dict[str, float]]] = {name: [] for name in cells}
    with TemporaryDirectory() as home, serve(Path(home)) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for _ in range(ROUNDS):
            bare += bare_taps(server, page)
            for name, cell in cells.items():
                laps[name] += taps_in_lab(server, page, cell)
        open_cells(server, page, cells[hub], CHANGES)
        Screen(page)
        run_cell(page, 1, patience=600)
        sizes = json.loads(page.locator(".jp-CodeCell").nth(1).locator(".jp-OutputArea-output").inner_text())

    print(f"\nA bare ipycytoscape tap: {median(bare):.0f} ms")
    rows = []
    for name, taps in laps.items():
        count, plot = (median(lap[part] for lap in taps) for part in ("count", "plot"))
        print(f"{name}: count and graph {count:.0f} ms, plot {plot:.0f} ms ({len(taps)} taps)")
        rows.append(
            Row(
                f"Tap to count and graph on {name}, against a bare tap",
                count / median(bare),
                1.7 if name.startswith(hub) else 1.5,
            )
        )
        if name in asked:
            answer = median(lap["answer"] for lap in taps)
            rows.append(Row(f"Tap to answer on {name}, against a bare tap", answer / median(bare), 4))
        rows.append(
            Row(f"Tap to plot on {name}, against a bare tap", plot / median(bare), 2 if name in SMALL else 4)
        )
    print("Kernel memory every 250 changes:", ", ".join(f"{size:.0f} MB" for size in sizes))
    rows.append(Row(f"Kernel memory after 1,000 changes on {hub}", sizes[-1], 300, " MB"))
    rows.append(Row("The same against after 500 changes", sizes[-1] / sizes[1], 1.05))
    return rows


def open_cells(server: Server, page: Page, *cells: str) -> None:
    page.goto("about:blank")
    server.stop_kernels()
    server.open(page, server.notebook(*cells))
    run_cell(page)


def press(page: Page, x: float, y: float) -> None:
    """At a person's pace: the pointer arrives, rests, and the button is down for a moment."""
    page.mouse.move(x, y)
    page.wait_for_timeout(150)
    page.mouse.click(x, y, delay=80)


def bare_taps(server: Server, page: Page) -> list[float]:
    open_cells(server, page, BARE)
    graph = page.locator(".mecviz-graph")
    page.wait_for_function("document.querySelector('.mecviz-graph')?._cyreg?.cy?.edges().length")
    graph.scroll_into_view_if_needed()
    page.evaluate(STOPWATCH)
    times = []
    for taps in range(1, 25):
        point = graph.evaluate(
            "(host) => (host._cyreg.cy.resize(), host._cyreg.cy.edges()[0].renderedMidpoint())"
        )
        box = graph.bounding_box()
        press(page, box["x"] + point["x"], box["y"] + point["y"])
        expect(page.locator(".mecviz-count")).to_have_text(str(taps))
        times.append(page.wait_for_function("laps.count").json_value())
    return times


def taps_in_lab(server: Server, page: Page, cell: str) -> list[dict[str, float]]:
    open_cells(server, page, cell)
    return timed_taps(page)


def timed_taps(page: Page) -> list[dict[str, float]]:
    """Eight edges, each taken through its cycle."""
    screen = Screen(page)
    edges = screen.ask(
        "cy.edges('.undecided').map((e) => [e.target().data('label'), e.source().data('label')])"
    )
    page.evaluate(STOPWATCH)
    laps, last = [], "answer" if screen.root.locator("[data-tab=question] .mv-verdict").count() else "plot"
    for a, b in edges[:: max(1, len(edges) // 8)][:8]:
        for _ in range(3):
            before = screen.count.inner_text()
            if screen.ask(ON_A_NODE, *screen.point(a, b)):  # which would change the question
                break
            press(page, *screen.point(a, b))
            screen.settle()
            if screen.count.inner_text() != before:  # in a crowd, a tap may land on a fixed edge
                laps.append(
                    page.wait_for_function(f"laps.count && laps.plot && laps.{last} && laps").json_value()
                )
    return laps
