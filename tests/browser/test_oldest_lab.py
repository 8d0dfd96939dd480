"""The sliders and the tweezers in the oldest JupyterLab and ipywidgets that the course allows."""

import subprocess

import lab
import pytest
from browsing import chromium, page_of
from environments import call, copy_of_project, environment, floors, offline

pytestmark = pytest.mark.oldest


def test_lesson_00_is_live_or_the_command_says_what_to_upgrade(tmp_path):
    programs = environment(tmp_path, *floors(), copy_of_project(tmp_path))
    command = [programs / "wlc-teach", "lab", "course"]
    refused = subprocess.run(
        [*command, "--no-browser"], cwd=tmp_path, env=offline(), capture_output=True, timeout=120
    )
    assert refused.returncode == 1 and b"--upgrade ipywidgets" in refused.stderr

    call(programs / "python", "-m", "pip", "install", "jupyterlab_widgets<2", cwd=tmp_path)
    with (
        chromium() as browser,
        lab.serve(command, tmp_path) as (address, token),
        page_of(browser) as page,
    ):
        page.goto(f"{address}/lab/tree/00_start_here.ipynb?token={token}")
        lab.run_all(page)
        lab.go_to(page, "# Tweezers:").locator("canvas").first.wait_for()
        cell = lab.go_to(page, "# Slider:")
        source = cell.locator("img.widget-image").get_attribute("src")
        cell.locator(".ui-slider-handle").press("ArrowRight")
        cell.locator(f"img.widget-image:not([src='{source}'])").wait_for()
        lab.save(page)
        page.reload()
        lab.assert_stills(page)
