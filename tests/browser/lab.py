"""Start JupyterLab on loopback, and drive it as a reader would."""

import json
import os
import secrets
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat

LESSONS = Path(__file__).parents[2] / "notebooks"
NOTEBOOK = "jupyterapp.shell.currentWidget"


def excerpt(lesson, *texts):
    """A lesson cut down to the code cells that hold these texts, so that Run All is quick."""
    notebook = nbformat.read(LESSONS / lesson, 4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    notebook.cells = [next(cell for cell in code if text in cell.source) for text in texts]
    return notebook


@contextmanager
def serve(command, scratch):
    """Run `command` (a Jupyter server) in `scratch`, and give its address and token."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith("PYTHON")
    }
    environment["WLC_TEACH_CURVES"] = "simulated"
    for name in ("CONFIG", "DATA", "RUNTIME"):
        environment[f"JUPYTER_{name}_DIR"] = str(scratch / name.lower())
    settings = scratch / "config/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        f"--IdentityProvider.token={token}",
        "--expose-app-in-browser",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    address, log = f"http://127.0.0.1:{port}", scratch / "lab.log"
    with log.open("w") as file:
        server = subprocess.Popen(
            [*command, *options], cwd=scratch, env=environment, stdout=file, stderr=file
        )
    try:
        for _ in range(600):
            assert server.poll() is None, log.read_text()
            with suppress(OSError), urllib.request.urlopen(f"{address}/api", timeout=5) as reply:
                json.load(reply)
                break
            time.sleep(0.2)
        yield address, token
    finally:
        server.terminate()
        server.wait(60)


def wait_for_kernel(page):
    page.wait_for_function(
        f"window.jupyterapp && {NOTEBOOK}?.sessionContext?.session?.kernel?.status === 'idle'"
    )


def run_all(page):
    """Run every cell, and fail if one raises."""
    wait_for_kernel(page)
    page.evaluate("async () => { await jupyterapp.commands.execute('notebook:run-all-cells') }")
    outputs = [output for cell in cells(page) for output in cell.get("outputs", [])]
    assert [output for output in outputs if output["output_type"] == "error"] == []


def save(page):
    """As Ctrl+S and autosave do."""
    page.evaluate(f"{NOTEBOOK}.context.save()")


def restart(page):
    page.evaluate(f"{NOTEBOOK}.sessionContext.restartKernel()")
    wait_for_kernel(page)


def assert_stills(page):
    """Each slider and the tweezers show the picture that says how to wake them."""
    wait_for_kernel(page)
    sources = [cell["source"] for cell in cells(page)]
    live = [source for source in sources if source.startswith(("# Slider:", "# Tweezers:"))]
    assert live
    for source in live:
        cell = go_to(page, source)
        picture = cell.locator(".jp-RenderedImage img")
        assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 900
        assert "not found" not in cell.inner_text()


def cells(page):
    return page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")


def go_to(page, text):
    """Make the first cell that contains `text` active, and return it."""
    index = next(i for i, cell in enumerate(cells(page)) if text in cell["source"])
    page.evaluate(
        f"""async i => {{
            const notebook = {NOTEBOOK}.content;
            notebook.activeCellIndex = i;
            await notebook.scrollToItem(i, 'center');
        }}""",
        index,
    )
    return page.locator(f".jp-Notebook:visible .jp-Cell[data-windowed-list-index='{index}']")


def wait_for_cell(page, index):
    page.wait_for_function(f"{NOTEBOOK}.content.activeCellIndex === {index}")


def slides(page):
    """Enter slide mode and press Space to the end, stopping whenever a slide is complete."""
    kinds = [cell["metadata"].get("slideshow", {}).get("slide_type") for cell in cells(page)]
    shown = [index for index, kind in enumerate(kinds) if kind != "skip"]
    go_to(page, "# ").locator(".jp-InputPrompt").click()
    page.locator(".jp-NotebookPanel-toolbar:visible [data-command='deck:toggle']").click()
    page.wait_for_selector(".jp-Deck")
    for index, following in zip(shown, [*shown[1:], None], strict=True):
        wait_for_cell(page, index)
        if following is None or kinds[following] == "slide":
            page.wait_for_timeout(250)  # for the layout to settle
            yield index
        page.keyboard.press("Space")


def leave_slides(page):
    """Slide mode is saved as a setting, so the next page would open in it."""
    page.evaluate(
        """async () => {
            await jupyterapp.commands.execute('deck:stop');
            const settings = jupyterapp.serviceManager.settings;
            await settings.save('@deathbeds/jupyterlab-deck:plugin', '{"active": false}');
        }"""
    )


def slide_problems(page):
    """What is cut off, unrendered or too small on the slide that is showing."""
    return page.evaluate(
        """() => {
        const problems = [], smallest = 19.9 * innerHeight / 720;
        const shown = [...document.querySelectorAll('.jp-Deck .jp-Cell')].filter(cell =>
            cell.checkVisibility({opacityProperty: true, visibilityProperty: true}) &&
            cell.offsetHeight > 0);
        if (!shown.length) problems.push('empty');
        for (const cell of shown) {
            const box = cell.getBoundingClientRect();
            if (box.top < -1 || box.bottom > innerHeight + 1)
                problems.push(`spans ${Math.round(box.top)} to ${Math.round(box.bottom)} px`);
            for (const part of cell.querySelectorAll('mjx-math, img, table, .cm-line, pre')) {
                const range = document.createRange();
                range.selectNode(part);
                if (range.getBoundingClientRect().right > box.right - 20) problems.push('too wide');
            }
            for (const text of cell.querySelectorAll('p, li, td, pre, .cm-line, .widget-label'))
                if (text.offsetHeight && parseFloat(getComputedStyle(text).fontSize) < smallest)
                    problems.push('type under 20 px in 720');
            if (cell.querySelector('.jupyter-widgets-error-widget')) problems.push('broken widget');
            if (cell.querySelector('mjx-merror')) problems.push('maths error');
            if (cell.matches('.jp-MarkdownCell') && cell.innerText.includes('$'))
                problems.push('raw LaTeX');
        }
        return [...new Set(problems)];
    }"""
    )
