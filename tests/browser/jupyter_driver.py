"""A real Jupyter server and a real Chromium, for the browser tests and the benchmark."""

import json
import os
import secrets
import shutil
import socket
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import nbformat
import psutil
from playwright.sync_api import sync_playwright

QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_FLAGS)
        yield browser
        browser.close()


def save_settings(folder, plugin, scope="@jupyterlab", **settings):
    """JupyterLab reads them whenever a page opens."""
    path = folder / f".config/lab/user-settings/{scope}/{plugin}.jupyterlab-settings"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(settings))


@contextmanager
def server(folder, app="lab", clone=None):
    """Yields a Server that keeps all its settings in `folder`.

    clone: start there as the README says, with its package. Otherwise `folder` has the notebooks.
    """
    folder, token = Path(folder), secrets.token_hex(16)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    save_settings(
        folder, "apputils-extension/notification", fetchNews="false", checkForUpdates=False
    )
    save_settings(folder, "notebook-extension/tracker", kernelShutdown=True)
    private = {
        "JUPYTER_CONFIG_DIR": str(folder / ".config"),
        "JUPYTER_DATA_DIR": str(folder / ".data"),
        "JUPYTER_RUNTIME_DIR": str(folder / ".runtime"),
        "JUPYTER_TOKEN": token,
        "PATH": str(Path(sys.executable).parent) + os.pathsep + os.environ["PATH"],
    }
    module = ["lfn_viz", "lab", "."] if app == "lab" else ["notebook"]
    if clone:
        module = ["lfn_viz", "lab"]
        private["PYTHONPATH"] = str(clone)
    command = [sys.executable, "-m", *module, "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += [f"--port={port}", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    (settings := folder / ".config/labconfig").mkdir(exist_ok=True)
    (settings / "page_config.json").write_text('{"buildCheck": false}')  # It slows every page.
    with open(folder / ".server.log", "w") as log:
        process = psutil.Popen(
            command, cwd=clone or folder, env=os.environ | private, stdout=log, stderr=log
        )
    try:
        running = Server(folder, f"http://127.0.0.1:{port}", token, app)
        running.wait_until_up(process)
        yield running
    finally:
        family = [process, *process.children()] if process.poll() is None else []
        for each in family:
            each.terminate()
        _, hanging = psutil.wait_procs(family, timeout=15)
        for each in hanging:  # Now and then Jupyter hangs after its last kernel ends.
            each.kill()


class Server:
    def __init__(self, folder, address, token, app):
        self.folder, self.address, self.token, self.app = folder, address, token, app

    def wait_until_up(self, process):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(600):
            try:
                return direct.open(f"{self.address}/api/status?token={self.token}").close()
            except OSError:
                if process.poll() is not None:
                    break
                time.sleep(0.1)
        raise RuntimeError((self.folder / ".server.log").read_text())

    @contextmanager
    def notebook(self, browser, *cells, path=None, own_thread=False, runs=True, **screen):
        """Opens a notebook of these cells, or a copy of the one at `path`, and runs it all.

        own_thread: the kernel hears the widgets on a thread of their own.
        runs: False leaves the cells as they are.
        screen: options of the browser's page, such as its viewport.
        """
        comms = {"commsOverSubshells": "perCommTarget"} if own_thread else {}
        save_settings(self.folder, "apputils-extension/kernels-settings", **comms)
        name = f"n{secrets.token_hex(4)}"
        if path:
            shutil.copy(path, self.folder / f"{name}.ipynb")
        else:
            kernel = {"name": "python3", "display_name": "Python 3"}
            book = nbformat.v4.new_notebook(metadata={"kernelspec": kernel})
            book.cells = [nbformat.v4.new_code_cell(cell) for cell in cells]
            nbformat.write(book, self.folder / f"{name}.ipynb")
        with self.opened(browser, name, **screen) as notebook:
            if self.app == "lab":
                hide_files = "jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())"
                notebook.page.evaluate(hide_files)
            if runs:
                notebook.command("notebook:run-all-cells")
            yield notebook

    @contextmanager
    def opened(self, browser, name, **screen):
        """Opens a notebook that is there already, named without its ending."""
        page = browser.new_page(**{"viewport": {"width": 1280, "height": 720}} | screen)
        page.set_default_timeout(60_000)
        route = f"lab/workspaces/{name}/tree" if self.app == "lab" else "notebooks"
        page.goto(f"{self.address}/{route}/{name}.ipynb?token={self.token}")
        notebook = Notebook(page)
        page.wait_for_function(f"{KERNEL}?.status === 'idle'")
        try:
            yield notebook
        finally:
            page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
            page.close()


KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"


class Notebook:
    def __init__(self, page):
        self.page = page
        self.script_errors = []
        page.on("pageerror", self._note_error)

    def _note_error(self, error):
        if "blob:" in (error.stack or ""):  # where anywidget loads the player from
            self.script_errors.append(error.stack)

    def command(self, name, **arguments):
        script = "([name, given]) => jupyterapp.commands.execute(name, given).then(() => null)"
        self.page.evaluate(script, [name, arguments])

    def save(self):
        """Returns the name of the file."""
        self.command("docmanager:save")
        return self.page.evaluate("jupyterapp.shell.currentWidget.context.path")

    def reopen(self):
        """Returns its output areas."""
        self.page.reload()
        self.page.wait_for_function(f"{KERNEL}?.status === 'idle'")
        return self.page.locator(".jp-OutputArea")

    def reopen_next_day(self):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        return self.reopen()

    def python(self, code="", expression="None"):
        """Runs code in the notebook's kernel, and returns the repr of the expression."""
        reply = self.page.evaluate(
            f"""async ([code, value]) => (await {KERNEL}.requestExecute(
                {{code, user_expressions: {{value}}, store_history: false}}).done).content""",
            [code, expression],
        )
        result = reply.get("user_expressions", {}).get("value", reply)
        assert result["status"] == "ok", result
        return result["data"]["text/plain"]

    @contextmanager
    def busy_kernel(self):
        """The kernel runs a long cell, and hears nothing from the widgets until this block ends."""
        code = "import time; print(flush=True); time.sleep(60)"
        self.page.evaluate(
            f"""code => new Promise(begun => {{
                const cell = {KERNEL}.requestExecute({{code, stop_on_error: false}});
                cell.onIOPub = message => message.header.msg_type === "stream" && begun();
            }})""",
            code,
        )
        try:
            yield
        finally:
            self.page.evaluate(f"{KERNEL}.interrupt()")

    def wait_until(self, expression):
        """Waits for an expression in the kernel to be true."""
        deadline = time.monotonic() + 60
        while self.python(expression=f"bool({expression})") != "True":
            assert time.monotonic() < deadline, expression
            time.sleep(0.05)

    def player(self, position=0):
        """A player that has a picture, scrolled into view."""
        player = self.page.locator(".lfn-player").nth(position)
        player.locator("img").wait_for(state="attached")
        player.evaluate("p => (p.closest('.lfn-view') ?? p).scrollIntoView({block: 'center'})")
        return player

    def pixel(self, player, x, y):
        """Where a pixel of the figure lies on the page."""
        return player.locator(".lfn-stage").evaluate(
            """(stage, [x, y]) => {
                const box = stage.querySelector("img").getBoundingClientRect();
                const [w, h] = stage.style.aspectRatio.split("/").map(Number);
                const fit = Math.min(box.width / w, box.height / h);
                return [box.left + box.width / 2 + fit * (x - w / 2),
                        box.top + box.height / 2 + fit * (y - h / 2)];
            }""",
            [float(x), float(y)],
        )
