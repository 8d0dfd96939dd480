"""Run a student's code in a kernel of its own, so that no cell can hold up the class.

nbgrader's Execute step relies on an interrupt, which a bare `except:` swallows, and keeps all
output in memory. Here a cell that overruns has its kernel killed, and the notebook starts again
without that cell. This guards against accidents. It is not a sandbox.
"""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from queue import Empty
from subprocess import DEVNULL
from tempfile import TemporaryDirectory

import psutil
from jupyter_client import BlockingKernelClient, KernelManager
from jupyter_client.kernelspec import KernelSpecManager

MAX_MEMORY = 2_000_000_000  # bytes, as on Binder
MAX_OUTPUT = 20_000_000  # characters from one cell before it is stopped
KEPT_TEXT, KEPT_IMAGES = 3000, 6  # of one cell's output, for the feedback page


@dataclass
class Result:
    """What one cell did. `error` is a message without a traceback, which would quote the tests."""

    text: str = ""
    images: list[dict[str, str]] = field(default_factory=list)
    error: str = ""
    stopped: bool = False


def run_cells(cells: list[str], timeout: float) -> list[Result]:
    results = [Result() for _ in cells]
    while True:
        with _kernel() as (client, process):
            for i, code in enumerate(cells):
                if code.strip() and not results[i].stopped:
                    results[i] = _run_cell(client, process, code, timeout)
                    if results[i].stopped:
                        break
            else:
                return results


@contextmanager
def _kernel() -> Iterator[tuple[BlockingKernelClient, psutil.Process]]:
    """A kernel of this Python, whatever others are installed, in an empty temporary folder."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        environment = {**os.environ, "IPYTHONDIR": folder, "OPENBLAS_NUM_THREADS": "1"}
        environment.pop("MPLBACKEND", None)  # so that figures come back as pictures
        manager.start_kernel(cwd=folder, env=environment, stdout=DEVNULL, stderr=DEVNULL)
        client = manager.blocking_client()
        try:
            client.start_channels(hb=False)
            try:
                client.wait_for_ready(timeout=120)
            except RuntimeError as error:
                raise OSError(f"a Python kernel could not be started: {error}") from None
            yield client, psutil.Process(getattr(manager.provisioner, "pid", None))
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)


def _run_cell(
    client: BlockingKernelClient, process: psutil.Process, code: str, timeout: float
) -> Result:
    result, printed = Result(), 0
    request = client.execute(code, store_history=False, allow_stdin=False, stop_on_error=False)
    deadline = time.monotonic() + timeout
    channel = client.iopub_channel  # the output comes first, then the reply on the shell channel

    def stop(reason: str) -> Result:
        return Result(result.text, result.images, f"Stopped: it {reason}.", stopped=True)

    while True:
        if time.monotonic() > deadline:
            return stop(f"timed out after {timeout:g} s")
        if printed > MAX_OUTPUT:
            return stop("printed without end")
        memory = _memory(process)
        if not 0 < memory <= MAX_MEMORY:
            return stop(
                f"used over {MAX_MEMORY / 1e9:g} GB of memory" if memory else "ended Python"
            )
        try:
            message = channel.get_msg(timeout=0.1)
        except Empty:
            continue
        if message["parent_header"].get("msg_id") != request:
            continue
        content = message["content"]
        if message["msg_type"] == "execute_reply":
            if any(item.get("source") == "ask_exit" for item in content.get("payload", [])):
                return stop("ended Python")
            if content["status"] != "ok":
                error = f"{content.get('ename', 'Error')}: {content.get('evalue', '')}"
                result.error = error.removeprefix("AssertionError: ")[:500] or "A test failed."
            return result
        if content.get("execution_state") == "idle":
            channel = client.shell_channel
        printed += len(str(content))
        data = content.get("data", {})
        if "image/png" in data:
            result.images = [*result.images, {"image/png": str(data["image/png"])}][:KEPT_IMAGES]
        else:
            text = f"{data['text/plain']}\n" if "text/plain" in data else content.get("text", "")
            result.text = (result.text + text)[:KEPT_TEXT]


def _memory(process: psutil.Process) -> int:
    """Bytes in use by the kernel; 0 once it has ended."""
    with suppress(psutil.NoSuchProcess):
        return process.memory_info().rss
    return 0
