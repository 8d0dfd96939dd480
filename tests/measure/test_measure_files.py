"""Ordinary files that can give a confident wrong number, each as a kind. All are simulated."""

import io
import json
import re
import shlex
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

from wlc_teach.cli import main
from wlc_teach.measure import read_curve

CASES = Path(__file__).parent / "cases"
Z, F = np.loadtxt(CASES / "no-header.csv", delimiter=",").T
HEADER = "Extension (nm),Force (pN)\n"


def body(row="{z},{F}", part=slice(None)):
    lines = [
        row.format(t=t, z=z, F=f, p=z + 10 * f) for t, (z, f) in enumerate(zip(Z, F, strict=True))
    ]
    return "\n".join(lines[part]) + "\n"


UP, DOWN = body(), body(part=slice(None, None, -1))


def clean(text, **options):
    """The reader's warnings, once it is seen to give the clean points."""
    curve = read_curve(text.encode(), **options)
    assert_allclose([curve.extension, curve.force], [Z, F])
    return " ".join(curve.warnings)


@pytest.fixture
def run(capsys):
    """The command's JSON with its warnings as one text; or its error."""

    def run(name, options=""):
        status = main(["fit", str(CASES / name), "--json", *shlex.split(options)])
        out, err = capsys.readouterr()
        return err if status else (found := json.loads(out)) | {"said": " ".join(found["warnings"])}

    return run


@pytest.mark.parametrize(
    ("name", "options", "said"),
    [
        ("subtitle.dat", "", ""),
        ("summary-row.csv", "", "line 62 (Mean)"),
        ("zero-padding.csv", "--force-offset", "25 row(s) of zeros"),
        ("two-lengths.tsv", "", ""),
        ("bead-distance.csv", "--offset 2.1", ""),
        ("no-header.csv", "--units nm,pN", "no header"),
    ],
)
def test_the_clean_fit(run, name, options, said):
    report = run(name, options)
    assert report["persistence_length_nm"] == pytest.approx(50.18, abs=0.15)
    assert report["points"] == 60 and said in report["said"] and "beads" not in report["said"]
    assert report.get("force_offset_pN", 0.8) == pytest.approx(0.8, abs=0.01)


def test_two_segments(run):
    for options in ("", "--units m,N"):
        assert re.search(
            "4-63.*extend.*68-127.*retract.*--block 2", run("two-segments.txt", options)
        )
    for options in ("--block 2", "--rows 65-"):
        report = run("two-segments.txt", options)
        assert report["persistence_length_nm"] == pytest.approx(0.4, abs=0.01)
        assert report["contour_length_nm"] == pytest.approx(80, abs=0.3)
    assert run("two-segments.txt", "--block all")["points"] == 120
    assert "no block '3'" in run("two-segments.txt", "--block 3")
    shifted = run("two-segments.txt", "--block 2 --offset -4e-9")
    assert shifted["contour_length_nm"] == pytest.approx(84, abs=0.3)


def test_a_distance_may_include_the_beads(run):
    assert re.search("beads.*--offset.*can hardly tell", run("bead-distance.csv")["said"])


def test_units_are_suggested_from_the_numbers_and_a_long_molecule_is_doubted(run):
    assert "--units nm,pN" in run("no-header.csv")
    assert "2 mm long" in run("no-header.csv", "--units um,pN")["said"]
    for table, advice in (([F, Z / 1e3], "'2,1'.*'um,pN'"), ([Z / 1e9, F / 1e12], "'1,2'.*'m,N'")):
        np.savetxt(file := io.BytesIO(), np.transpose(table))
        with pytest.raises(ValueError, match=advice):
            read_curve(file.getvalue())


def test_magnetic_tweezers_with_error_bars(run):
    assert re.search("--sigma 3.*--residuals extension", run("magnetic.csv")["said"])
    report = run("magnetic.csv", "--sigma error")
    assert report["residuals_in"] == "extension" and "errors from column 3" in report["source"]
    assert (
        abs(report["persistence_length_nm"] - 45) < report["persistence_length_nm_uncertainty"] < 1
    )
    assert "are of the extension" in run("magnetic.csv", "--sigma 3 --residuals force")


def test_whose_error_bars():
    text = "z (um),F (nN),z_err,force SD,error\n" + body("{z},{F},2,3,4")
    for options, whose, size in (
        ({"sigma": "z_err"}, "extension", 2000),
        ({"sigma": 4}, "force", 3000),
        ({"sigma": 5, "units": "um,nN,nm"}, "extension", 4),
    ):
        curve = read_curve(text.encode(), **options)
        assert (curve.sigma_in, set(curve.sigma)) == (whose, {size})
    with pytest.raises(ValueError, match="whose errors.*um,nN,um"):
        read_curve(text.encode(), sigma=5)


def test_a_short_tether(run):
    assert "low by about 20 %" in run("short-tether.csv", "--residuals extension")["said"]


@pytest.mark.parametrize(
    "text",
    [
        "Time_s Trap_Force_pN Molecule_Extension_nm\n" + body("{t} {F} {z}"),
        "Extension nm,Force pN,Stiffness pN/nm,Speed nm/s\n" + body("{z},{F},0.3,100"),
        "Time s Extension nm Trap Force pN\n" + body("{t} {z} {F}"),
        "Extension_nm_,Force_pN_raw\n" + UP,
        "extensionNm,forcePn\n" + UP,
        "# extension (nm), force (pN)\n" + body("{z} {F}"),
        "# units: nm pN\n# columns: ext force\n# slots: raw volts\n" + body("{z} {F}"),
        "Extension\tForce\nnm\tpN\nbead 1\ttrap 2\n" + body("{z}\t{F}"),
        HEADER + "Retract,Data\n" + UP,
        "Force (pN) vs extension (nm)\nz (nm) F (pN)\n" + body("{z} {F}"),
        "Top force (pN),Length (nm)\n20,2000\n\n" + HEADER + UP,
        HEADER + UP + "\nLp (nm),L0 (nm)\n50,2000\n",
        HEADER + body(part=slice(30)) + HEADER + body(part=slice(30, None)),
        "Height (nm),Separation (nm),Force (pN)\n" + body("{p},{z},{F}"),
        "Statistic," + HEADER + body("mean,{z},{F}"),
    ],
    ids=lambda text: text[:40],
)
def test_layouts_that_need_no_remark(text):
    assert clean(text) == ""


@pytest.mark.parametrize("label", ["Total", "Average", "SD", "Std. Dev.", "mean:", "Mean (n=60)"])
@pytest.mark.parametrize(
    "layout",
    [
        "Id," + HEADER + body("a,{z},{F}") + "{},391,3\n",
        "Time," + HEADER + "{},391,3\n" + body("{t},{z},{F}"),
        HEADER[:-1] + ",Note\n" + body("{z},{F},") + "\n391,3,{}\n",
        HEADER + UP + "391,3,{}\n",
    ],
    ids=["first column", "on top", "last column", "beyond the last"],
)
def test_summary_rows(layout, label):
    assert f"({label})" in clean(layout.format(label))


@pytest.mark.parametrize("summary", [np.mean, np.sum])
def test_a_summary_row_is_known_without_its_label(summary):
    assert "line 62" in clean(f"{HEADER}{UP}{summary(Z):.0f},{summary(F):.2f}\n")


@pytest.mark.parametrize("text", ["0,0\n" * 3 + UP, UP + "0.0,0.0\n", UP + "-999,-999\n" * 4])
def test_padding(text):
    assert "padding" in clean(HEADER + text)


def test_a_curve_may_start_at_the_origin():
    assert read_curve(f"{HEADER}0,0\n{UP}".encode()).force.size == 61


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Distance (nm),Extension (nm),Force (pN)\n" + body("{p},{z},{F}"), "more than one column"),
        ("Piezo (nm),Extension,Force (pN)\n" + body("{p},{z},{F}"), "'Extension' states no"),
        ("# top force 20 pN, length 2000 nm\n" + UP, "no header"),
        ("Force Extension\na b\n" + body("{z} {F}"), "1 'a', 2 'b'"),
        (f"{HEADER}Approach\n{DOWN}Retract\n{UP}", "3-62 .'Approach'.*64-123 .'Retract'"),
        (f"{HEADER}{UP}Time,Heat\n{UP}", "more than one table"),
    ],
    ids=lambda text: text[:30],
)
def test_doubt_is_a_question(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_curve(text.encode())


def test_the_drive_alone_is_warned_of():
    assert "instrument's travel" in clean("Piezo (nm),Force (pN)\n" + UP)


def test_each_block_has_its_own_columns_and_units():
    text = f"z (um),F (nN)\n{DOWN}\nForce (pN),Extension (nm)\n" + body("{F},{z}")
    assert clean(text, block=2) == ""
    assert read_curve(text.encode(), block=2).source == (
        "extension from column 2 'Extension (nm)' in nm, force from column 1 'Force (pN)' in pN; "
        "lines 64-123"
    )


@pytest.mark.parametrize("second", [UP, DOWN], ids=["again", "back"])
def test_unmarked_pulls_are_pooled_with_their_lines_named(second):
    text = HEADER + UP + second + UP
    curve = read_curve(text.encode())
    assert curve.force.size == 180 and "lines 2-61; 62-121; 122-181" in curve.warnings[0]
    for rows in ("2-61", "-61", "122:", (122, 181)):
        assert clean(text, rows=rows) == ""
    for rows, cause in (("500-600", "no data.*2-181"), ("7", "first and last")):
        with pytest.raises(ValueError, match=cause):
            read_curve(text.encode(), rows=rows)


def test_shuffled_rows_are_not_pulls():
    rows = np.random.default_rng(0).permutation((UP * 20).splitlines(True))
    assert read_curve((HEADER + "".join(rows)).encode()).warnings == []


def test_advice_on_signs_never_goes_round(run, tmp_path):
    assert "Leave out --negate-force" in run("summary-row.csv", "--negate-force")
    assert "Leave out --negate-extension" in run("summary-row.csv", "--negate-extension")
    path = tmp_path / "falling.csv"
    np.savetxt(path, np.transpose([Z, F[::-1]]), delimiter=",", header=HEADER[:-1])
    assert "does not rise" in run(path) and "--negate-force" not in run(path)


def test_instrument_files_are_named():
    with zipfile.ZipFile(jpk := io.BytesIO(), "w") as archive:
        archive.writestr("header.properties", "type=force-scan-series")
    for data, name, kind in (
        (jpk.getvalue(), "upload", "JPK"),
        (b"\x89HDF\r\n\x1a\n" + bytes(99), "upload", "HDF5"),
        (b"\x05\0" + b"\1" * 62 + bytes(99), "upload", "Igor"),
        (b"\2" + bytes(99), "pull.PXP", "Igor"),
    ):
        with pytest.raises(ValueError, match=f"{kind}.*Export.*text"):
            read_curve(data, name=name)
    assert clean(HEADER + UP, name="exported.ibw") == ""


def test_following_the_advice_on_a_force_saved_as_a_magnitude_ends_on_the_truth(run):
    options, seen = "", []
    while advice := re.search(
        r"(?:try|put with) (--[a-z-]+(?: \d+)?)",
        (report := run("magnitude-force.csv", options))["said"],
    ):
        assert advice[1] not in options
        options += f" {advice[1]}"
        seen.append(report["said"])
    assert re.search(r"depends on the range fitted.* 47\.\d ± \S+ nm above 24", seen[-1])
    assert (
        abs(report["persistence_length_nm"] - 50) < report["persistence_length_nm_uncertainty"] < 7
    )


def test_smoothed_data(run):
    report = run("smoothed.csv")
    assert report["persistence_length_nm"] == pytest.approx(46.89, abs=0.005)
    assert report["persistence_length_nm_stderr"] == pytest.approx(0.11, abs=0.005)
    assert 3.11 < 1.96 * report["persistence_length_nm_uncertainty"] < 12
    assert report["said"] == "" and "smoothed" in report["notes"][0]


@pytest.mark.parametrize(
    ("name", "options", "negative"),
    [
        ("afm-sawtooth.csv", "", True),
        ("afm-sawtooth.csv", "--negate-force", False),
        ("afm-contact.tsv", "", False),
        ("afm-contact.tsv", "--negate-force", True),
        ("afm-climbing-teeth.txt", "--block 3", True),
        ("afm-climbing-teeth.txt", "--block 3 --max-extension 256", True),
        ("afm-climbing-teeth.txt", "--block 3 --negate-force", False),
        ("afm-climbing-teeth.txt", "--block 3 --negate-force --max-extension 256", False),
        ("afm-climbing-teeth.txt", "--block 3 --negate-force --max-extension 195", False),
    ],
)
def test_a_sawtooth_is_sent_to_a_plot_with_no_guess_at_a_window(run, name, options, negative):
    report = run(name, options)
    said = report if isinstance(report, str) else report["said"]
    assert re.search("not one pull.*Plot the raw curve.*--min-extension and --max-ext", said)
    assert ("--negate-force" in said) == negative
    assert not re.search(r"\d", said[said.index("The model") :].partition("From ")[0])


@pytest.mark.parametrize(
    ("name", "options", "window", "Lp"),
    [
        ("afm-sawtooth.csv", "--negate-force --offset 100 --force-offset", (2, 34), 0.4),
        ("afm-contact.tsv", "--offset 3", (5, 70), 0.4),
        ("afm-climbing-teeth.txt", "--block 3 --negate-force", (225, 256), 0.13),
    ],
)
def test_a_tooth_that_is_read_from_the_plot_is_fitted(run, name, options, window, Lp):
    report = run(name, "{} --min-extension {} --max-extension {}".format(options, *window))
    miss = abs(report["persistence_length_nm"] - Lp)
    assert miss < 1.96 * report["persistence_length_nm_uncertainty"] < 0.6 * Lp
    assert "does not fit" not in report["said"]


def test_blocks_are_named_by_what_tells_them_apart(run):
    names = re.findall(r"\((.*?)\)", run("afm-climbing-teeth.txt"))
    assert names == [f"'segment: {word}'" for word in ("extend", "pause", "retract")]
    text = "# saved on Monday\n" + "".join(
        f"# pull={pull}\n# speed=1\n# way={way}\n{HEADER}{UP}"
        for pull, way in [(1, "out"), (1, "back"), (2, "out")]
    )
    with pytest.raises(ValueError, match=r"\('pull=1', 'way=out'\).*\('pull=2', 'way=out'\)"):
        read_curve(text.encode())


def test_a_least_force_gives_what_a_cut_in_extension_does(run):
    report = run("min-force.csv", "--extensible --force-offset --min-force 0.5")
    assert report["persistence_length_nm"] == pytest.approx(52, abs=0.5)
    assert report["persistence_length_nm_uncertainty"] == pytest.approx(2, abs=0.4)


@pytest.mark.parametrize(
    "saved", ["as it is", "semicolons", "utf-16", "quoted", "sep", "column", "xlsx"]
)
def test_the_tweezers_record_needs_no_options(run, tmp_path, saved):
    path, text = tmp_path / "mine", (CASES / "record.csv").read_text()
    title, *lines = text.splitlines()
    forms = {
        "as it is": text.encode(),
        "semicolons": (CASES / "record-semicolons.csv").read_bytes(),
        "utf-16": text.replace(",", "\t").encode("utf-16"),
        "sep": f"sep=,\n{text}".encode(),
        "quoted": "\n".join([f'"{title}",,', *lines]).encode("utf-8-sig"),
        "column": "\n".join([title, f"n,{lines[0]}", *(f"7,{x}" for x in lines[1:])]).encode(),
    }
    if saved == "xlsx":
        book = openpyxl.Workbook()
        for row in [title], lines[0].split(","), *np.loadtxt(lines[1:], delimiter=",").tolist():
            book.active.append(row)
        book.save(path)
    else:
        path.write_bytes(forms[saved])
    report = run(path)
    found = report["persistence_length_nm"], report["persistence_length_nm_uncertainty"]
    assert found == pytest.approx((36.3, 0.4), abs=0.05)
    assert (report["points"], report["residuals_in"], report["notes"]) == (12, "extension", [])
    assert ["tether is only" in warning for warning in report["warnings"]] == [True]


def test_only_the_tweezers_error_bars_are_read_unasked(run):
    assert run("record.csv", "--residuals force")["residuals_in"] == "force"
    text = (CASES / "record.csv").read_text()
    assert read_curve(text.partition("\n")[2].encode()).sigma is None
    trap = text.replace("extension error (nm)", "force error (pN)")
    assert read_curve(trap.encode()).sigma_in == "force"


def test_another_channels_error_bars_are_not_advised(run):
    for columns, advised in (("1,4", ["5"]), ("1,2", ["3"])):
        said = run("other-channel-sd.csv", f"--columns {columns}")["said"]
        assert re.findall(r"--sigma (\d)", said) == advised


@pytest.mark.parametrize(
    ("others", "advised"),
    [
        ("F2 (pN),F2 SD,F1 SD", ["5"]),
        ("F2 (pN),F2 SD,Time", []),
        ("F1 raw (pN),F1 raw SD,F1_err", ["5"]),
        ("SD,F2 (pN),SD", ["3", "5"]),
        ("z err,F1 err,Time", ["3", "4"]),
    ],
)
def test_which_error_bars_are_advised(others, advised):
    said = clean(f"z (nm),F1 (pN),{others}\n" + body("{z},{F},1,2,3"), columns="1,2")
    assert re.findall(r"sigma=(\d)", said) == advised


def test_row_names_of_r(run):
    report = run("row-names.tsv")
    assert report["persistence_length_nm"] == pytest.approx(50, abs=1)
    assert report["contour_length_nm"] == pytest.approx(16_000, rel=0.005)


@pytest.mark.parametrize(
    "text",
    [
        '"z_nm" "F_pN"\n' + body('"{t}" {z} {F}'),
        '"time","z_nm","F_pN"\n' + body('"{t}",{t},{z},{F}'),
        '"z_nm";"F_pN";"p"\n' + body('"bead {t}";{z};{F};{p}'),
        '"","z_nm","F_pN"\n' + body('"{t}",{z},{F}'),
        "n,z_nm,F_pN\n" + body("{t},{z},{F},fine"),
        '"n","z_nm","F_pN"\n' + body('"{t}","{z}","{F}","fine"'),
        "n,z_nm,F_pN\n" + body("{t},{z},{F},"),
    ],
    ids=lambda text: text[:30],
)
def test_a_column_with_no_heading(text):
    assert clean(text) == ""


@pytest.mark.parametrize("mark", ["\t", " "])
@pytest.mark.parametrize("names", ["z_nm F_pN", "time z_nm F_pN", "z_nm F_pN note", "z_nm F_pN "])
def test_unquoted_row_names_are_a_question(names, mark):
    row = names.replace("z_nm", "{z}").replace("F_pN", "{F}").replace("time", "{t}")
    text = (f"{names}\n" + body("{t} " + row, slice(1, None))).replace(" ", mark)
    with pytest.raises(ValueError, match="columns="):
        read_curve(text.encode())


@pytest.mark.parametrize("block", [None, "all"])
@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("z (um),F (nN)\n" + body(part=slice(4)) + HEADER + UP, 4),
        ("z (um),F (nN)\n1,2\n3,\n5,6\n\n7,8\n" + HEADER + UP, 5),
        (HEADER + body(part=slice(30)) + "a,b\n1,2\n3,4\n" + HEADER + body(part=slice(30, 60)), 3),
        ("500,\n,0.1\n" + UP, 2),
    ],
    ids=["first block", "with gaps", "middle block", "no header"],
)
def test_every_row_left_out_is_counted(text, left_out, block):
    curve = read_curve(text.encode(), block=block, units="nm,pN")
    assert (curve.force.size, curve.skipped) == (60, left_out)
