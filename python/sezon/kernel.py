"""A Jupyter kernel for the sezon language. `python -m sezon.kernel install` registers it."""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from . import _notebook
from ._errors import Error, ScriptError
from ._native import VERSION, Report, Session, Value

try:
    from ipykernel.kernelapp import IPKernelApp
    from ipykernel.kernelbase import Kernel
    from jupyter_client.kernelspec import KernelSpecManager
except ImportError as error:
    raise ImportError("the kernel needs ipykernel: `pip install ipykernel`") from error

__all__ = ["SezonKernel"]

Message = dict[str, Any]


def _shown(report: Report) -> Message:
    text = {"text/plain": report.text().rstrip("\n")}
    if svg := report.plot():
        return text | {"image/svg+xml": svg}
    return text | {"text/html": _notebook.styled(report.html())}


class SezonKernel(Kernel):
    """Each cell is one input of the REPL."""

    implementation = "sezon"
    implementation_version = VERSION
    banner = f"sezon {VERSION}. Run :help for the commands."
    language_info = {
        "name": "sezon",
        "version": VERSION,
        "mimetype": "text/x-sezon",
        "file_extension": ".szn",
    }
    # Set by `main` from the command line.
    flags = argparse.Namespace(seed=1, threads=None, memory=900)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)  # type: ignore[no-untyped-call]
        flags = self.flags
        self._session = Session(flags.seed, flags.threads, "", flags.memory, embeds_plots=True)

    async def do_execute(self, code: str, silent: bool, *_: Any, **__: Any) -> Message:
        try:
            if code.lstrip().startswith(":"):
                self._answer(code.strip())
            else:
                self._session.run(code, (lambda output: None) if silent else self._show)
        except Error as error:
            return self._failed(type(error).__name__, error.message, error.report or str(error))
        except KeyboardInterrupt:
            return self._failed("KeyboardInterrupt", "interrupted", "interrupted")
        return {
            "status": "ok",
            "execution_count": self.execution_count,
            "payload": [],
            "user_expressions": {},
        }

    def _answer(self, question: str) -> None:
        command, *rest = question.rstrip(";").split(maxsplit=1)
        match command, rest:
            case ":help", _:
                self._show_report(self._session.help("".join(rest)))
            case ":vars", []:
                self._show_report(self._session.overview())
            case ":type", [code]:
                self._send("stream", name="stdout", text=self._session.type_of(code) + "\n")
            case _:
                raise ScriptError(
                    f"`{question}` is not a question that a notebook answers",
                    'ask `:help [NAME]`, `:vars` or `:type EXPR`; `import "FILE";` runs a script',
                )

    def _show(self, output: Value | str) -> None:
        if isinstance(output, str):
            self._send("stream", name="stderr", text=f"warning: {output}\n")
        elif output.type_name == "Text":
            self._send("stream", name="stdout", text=output.report().text())
        else:
            self._show_report(output.report())

    def _show_report(self, report: Report) -> None:
        if report.plot():
            self._send("display_data", data=_shown(report), metadata={})
        else:
            count = self.execution_count
            self._send("execute_result", data=_shown(report), metadata={}, execution_count=count)

    def _failed(self, name: str, message: str, report: str) -> Message:
        error = {"ename": name, "evalue": message, "traceback": report.splitlines()}
        self._send("error", **error)
        return {"status": "error", "execution_count": self.execution_count, **error}

    def _send(self, kind: str, **content: Any) -> None:
        self.send_response(self.iopub_socket, kind, content)  # type: ignore[no-untyped-call]

    async def do_complete(self, code: str, cursor_pos: int) -> Message:
        start, words = self._session.complete(code[:cursor_pos], code[cursor_pos:])
        return {
            "status": "ok",
            "matches": words,
            "cursor_start": start,
            "cursor_end": cursor_pos,
            "metadata": {},
        }

    async def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Message:
        report = self._session.describe(code[:cursor_pos], code[cursor_pos:])
        data = _shown(report) if report else {}
        return {"status": "ok", "found": report is not None, "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Message:
        if not code.lstrip().startswith(":") and Session.is_unfinished(code):
            return {"status": "incomplete", "indent": "    "}
        return {"status": "complete"}


def _install(prefix: str | None, flags: list[str]) -> None:
    specification = {
        "argv": [sys.executable, "-m", "sezon.kernel", *flags, "-f", "{connection_file}"],
        "display_name": "sezon",
        "language": "sezon",
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        Path(folder, "kernel.json").write_text(json.dumps(specification, indent=1))
        manager = KernelSpecManager()
        place = manager.install_kernel_spec(folder, "sezon", user=prefix is None, prefix=prefix)
    print(f"installed the sezon kernel in {place}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m sezon.kernel", description=__doc__)
    parser.add_argument("command", nargs="?", choices=["install"])
    parser.add_argument("--prefix", help="install under this folder, and not for the user")
    parser.add_argument(
        "--sys-prefix",
        dest="prefix",
        action="store_const",
        const=sys.prefix,
        help="install into this Python environment",
    )
    for flag in vars(SezonKernel.flags):
        parser.add_argument(f"--{flag}", type=int, help="as for the sezon program")
    parser.add_argument("-f", dest="connection_file", help=argparse.SUPPRESS)
    arguments, for_jupyter = parser.parse_known_args()
    given = {flag: vars(arguments)[flag] for flag in vars(SezonKernel.flags)}
    given = {flag: value for flag, value in given.items() if value is not None}
    if arguments.command == "install" and not for_jupyter:
        _install(arguments.prefix, [f"--{flag}={value}" for flag, value in given.items()])
    elif arguments.connection_file:
        vars(SezonKernel.flags).update(given)
        argv = ["-f", arguments.connection_file, *for_jupyter]
        IPKernelApp.launch_instance(argv=argv, kernel_class=SezonKernel)
    else:
        parser.error("write `install`, with no other options than these")


if __name__ == "__main__":
    main()
