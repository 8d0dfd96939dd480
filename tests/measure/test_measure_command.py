import io
import json
import os
import re
from dataclasses import replace
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from numpy.testing import assert_allclose

from wlc_teach.cli import main
from wlc_teach.measure import fit, plot, simulated_lambda_dna

CURVE = simulated_lambda_dna(3)
FULL = ["--extensible", "--force-offset", "--max-force", "30"]


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "simulated $^^$.csv"  # not valid as mathtext
    table = np.column_stack([CURVE.extension, CURVE.force])
    np.savetxt(path, table, delimiter=",", header="z (nm),F (pN)")
    return path


@pytest.fixture
def run(capsys):
    return lambda *args: (main(["fit", *map(str, args)]), *capsys.readouterr())


def test_every_option_reaches_the_fit(run, tmp_path):
    path = tmp_path / "raw.txt"
    rows = zip(-CURVE.force / 1000, 3.05 - CURVE.extension / 1000, strict=True)
    path.write_text("".join(f"7;{F};{z}\n" for F, z in rows) + "7;;1\n")
    options = """--columns 3,2 --units um,nN --offset 3.05 --negate-force --negate-extension
        --decimal point --min-force 2 --temperature 310 --model marko-siggia
        --residuals extension --json"""
    status, out, err = run(path, *options.split(), *FULL)
    expected = fit(
        CURVE.extension,
        CURVE.force,
        model="marko_siggia",
        extensible=True,
        force_offset=True,
        temperature=310,
        residuals="extension",
        min_force=2,
        max_force=30,
    ).to_dict()
    report = json.loads(out)
    assert (status, err, report.pop("skipped_rows")) == (0, "", 1)
    assert report.pop("source") == (
        "extension from column 3 in um, force from column 2 in nN; lines 1-1100"
    )
    assert_allclose(report.pop("correlation"), expected.pop("correlation"), atol=1e-5)
    for key in ("warnings", "notes"):  # which spell their options differently
        assert [text[:40] for text in report.pop(key)] == [text[:40] for text in expected.pop(key)]
    for key in ("model", "residuals_in"):
        assert report.pop(key) == expected.pop(key)
    assert report == pytest.approx(expected, rel=1e-5)


def test_the_rational_model_agrees_with_the_exact_one(run, file):
    exact, rational = (
        json.loads(run(file, *FULL, "--json", "--model", name)[1]) for name in ("exact", "rational")
    )
    assert rational["model"] == "rational"
    assert 0 < abs(rational["persistence_length_nm"] - exact["persistence_length_nm"]) < 0.05


def test_text_report(run, file):
    status, out, _ = run(file, *FULL)
    assert status == 0 and "1100 rows read, 0 skipped" in out and "Warning" not in out
    assert "Lp = 49.99 ± 0.67 nm" in out
    assert "column 1 'z (nm)' in nm, force from column 2 'F (pN)' in pN" in out
    assert "Warning: The model does not fit" in run(file)[1]


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["--model", "x"], "no model 'x'"),
        (["--extensible"], "plateau"),
        (["--columns", "a,b"], "no column 'a'"),
        (["--temperature", "nan"], "temperature"),
        (["--plot", "fit.txt"], ".png"),
        (["--plot", "no/such/fit.png"], "no folder"),
    ],
)
def test_errors_are_one_line(run, file, args, cause):
    status, out, err = run(file, "--json", *args)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert cause in err and "Python" not in err


def test_a_missing_file(run, tmp_path):
    path = tmp_path / "absent.csv"
    assert run(path) == (1, "", f"wlc-teach fit: {path}: No such file or directory\n")


def test_an_ascii_terminal(file, monkeypatch):
    monkeypatch.setattr("sys.stdout", screen := io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert main(["fit", str(file), *FULL]) == 0
    screen.seek(0)
    assert "Lp = 49.99 +/- 0.67 nm" in screen.read()


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<")]
)
def test_a_plot_replaces_only_an_earlier_plot(run, file, suffix, start):
    picture = file.with_name(f"fit.{suffix}")
    assert run(file, *FULL, "--plot", picture)[::2] == (0, "")
    assert picture.read_bytes().startswith(start)
    assert "Replaced" in run(file, *FULL, "--plot", picture)[2]
    picture.write_bytes(b"a photograph")
    assert run(file, *FULL, "--plot", picture)[0] == 1
    assert picture.read_bytes() == b"a photograph"


def test_the_points_are_drawn_when_there_is_no_fit(run, file):
    picture = file.with_name("raw.png")
    assert "--plot draws" in run(file, "--extensible")[2]
    status, out, err = run(file, "--extensible", "--plot", picture)
    assert (status, out) == (1, "") and f"drawn in {picture}" in err
    assert picture.read_bytes().startswith(b"\x89PNG")
    (axes,) = plot.draw(CURVE, None).axes
    assert_allclose(axes.lines[0].get_data(), [CURVE.extension, CURVE.force])


def test_a_plot_never_replaces_the_data(run, file):
    before, link = file.read_bytes(), file.with_name("link.png")
    os.link(file, link)
    for target in (file, link):
        assert "is the data file" in run(file, *FULL, "--plot", target)[2]
    assert file.read_bytes() == before


@pytest.mark.parametrize("residuals", ["force", "extension"])
def test_the_plotted_numbers(residuals):
    result = fit(CURVE.extension, CURVE.force, force_offset=True, max_force=30, residuals=residuals)
    figure = plot.draw(replace(CURVE, label="$x$"), result)
    top, bottom = figure.axes
    unused, used, line = top.lines
    assert unused.get_ydata().min() > 30
    assert_allclose(used.get_data(), [result.extension, result.force])
    assert_allclose(result.extension_at(line.get_ydata()), line.get_xdata())
    assert_allclose(bottom.lines[1].get_ydata(), result.residuals)
    assert figure.get_suptitle() == "$x$" and not figure.texts[0].get_parse_math()


def test_the_plot_shows_uncertainties_error_bars_and_what_a_window_left_out():
    curve = replace(CURVE, sigma=0.1 + CURVE.force / 100, sigma_in="force")
    result = fit(curve.extension, curve.force, sigma=curve.sigma, max_extension=16_000)
    top, bottom = plot.draw(curve, result).axes
    assert top.lines[0].get_xdata().size == np.sum(curve.extension > 16_000)
    lengths = [np.ptp(bar[:, 1]) for bar in bottom.collections[0].get_segments()]
    assert_allclose(lengths, 2 * (0.1 + result.force / 100))
    shown = re.search(r"Lp = \S+ ± (\S+)", top.get_legend().get_texts()[-1].get_text())[1]
    assert float(shown) == pytest.approx(result.persistence_length_nm_uncertainty, rel=0.05)


def test_stored_json_keeps_every_key_and_value(run, file):
    """format-1/fit.json was written by the first release, and is never to be edited."""
    stored = json.loads((Path(__file__).parent / "format-1" / "fit.json").read_text())
    today = json.loads(run(file, "--extensible", "--force-offset", "--max", "30", "--json")[1])
    assert_allclose(today["correlation"], stored.pop("correlation"), rtol=1e-6)
    for key, value in stored.items():
        assert today[key] == (pytest.approx(value) if isinstance(value, float) else value)


def test_the_command_leaves_pythons_messages_alone(run, file):
    assert "--max-force" in run(file)[1]
    assert "`max_force`" in fit(CURVE.extension, CURVE.force).warnings[0]


def test_a_users_matplotlib_settings_do_not_change_the_plot(run, file):
    usual, other = file.with_name("usual.png"), file.with_name("other.png")
    run(file, *FULL, "--plot", usual)
    theirs = {"text.usetex": True, "font.family": "No Such Font", "savefig.transparent": True}
    with matplotlib.rc_context(theirs):
        assert run(file, *FULL, "--plot", other)[::2] == (0, "")
        assert matplotlib.rcParams["text.usetex"]
    assert other.read_bytes() == usual.read_bytes()
