"""Settings for every test. It is here so that it also holds for `pytest --nbval notebooks`."""

import os
from pathlib import Path

import pytest

# The suite runs in several processes, and threads on top of those only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The committed outputs are of simulated curves, and no test downloads the measured ones.
os.environ["WLC_TEACH_CURVES"] = "simulated"

TESTS = Path(__file__).with_name("tests")
SLOW_FOLDERS = [TESTS / "browser", TESTS / "released", TESTS.parent / "notebooks/projects"]
LEFT_OUT = "slow"


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too")
    parser.addoption("--no-skips", action="store_true", help="fail the run if any test is skipped")


def pytest_sessionstart():
    # On a new machine, Matplotlib may announce its font cache, which nbval would take for output.
    import matplotlib.font_manager  # noqa: F401


def pytest_collection_modifyitems(config, items):
    """Leave out the slow tests, unless --all is given or the tests are chosen by their path."""
    if config.getoption("--all") or config.args_source == pytest.Config.ArgsSource.ARGS:
        return
    for item in items:
        if item.get_closest_marker("slow") or any(map(item.path.is_relative_to, SLOW_FOLDERS)):
            item.add_marker(pytest.mark.skip(reason=LEFT_OUT))


def skipped(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    return reporter.stats.get("skipped", []) if reporter else []


def pytest_terminal_summary(terminalreporter, config):
    reasons = [report.longrepr[2].removeprefix("Skipped: ") for report in skipped(config)]
    slow = reasons.count(LEFT_OUT)
    if slow:
        terminalreporter.write_line(
            f"Left out: {slow} slow tests (browser, installs, releases, whole classes). "
            "To run them: python run.py test --all"
        )
    if len(reasons) > slow:
        terminalreporter.write_line(
            f"Left out: {len(reasons) - slow} tests that need more than is installed. "
            "-rs says what; `bash .ci/run` installs it, and runs everything."
        )


def pytest_sessionfinish(session):
    if session.config.getoption("--no-skips") and skipped(session.config):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def measured_folder():
    if not os.environ.get("WLC_TEACH_DATA"):
        pytest.skip("needs the measured curves: set WLC_TEACH_DATA to their folder")
    return Path(os.environ["WLC_TEACH_DATA"])
