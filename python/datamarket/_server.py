"""A `datamarket serve --episodes` process."""

from __future__ import annotations

import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import IO, Any, cast

_BAD_INPUT_STATUS = 2
_SECONDS_TO_END = 2


class Server:
    """The process ends with `close`, when this object is collected, or when Python exits."""

    def __init__(self, source: str | os.PathLike[str], flags: Mapping[str, object]) -> None:
        command = [*_command(), "serve", "--episodes", *_arguments(flags), "--", os.fspath(source)]
        # A file, because a pipe that nobody reads would fill and stop the process.
        self._stderr = tempfile.TemporaryFile("a+b", buffering=0)
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._stderr, encoding="utf-8"
        )
        self._input = cast(IO[str], self._process.stdin)
        self._output = cast(IO[str], self._process.stdout)
        self.close = weakref.finalize(self, _end, self._process, self._stderr)

    def ask(self, message: object) -> Any:
        if not self.close.alive:
            raise RuntimeError("the environment is closed. Make another.")
        # If the process has ended, `receive` says why.
        with suppress(BrokenPipeError):
            self._input.write(json.dumps(message) + "\n")
            self._input.flush()
        return self.receive()

    def receive(self) -> Any:
        line = self._output.readline()
        if not line:
            status = self._process.wait()
            reason = _take(self._stderr).strip() or f"datamarket ended with status {status}."
            self.close()
            raise (ValueError if status == _BAD_INPUT_STATUS else RuntimeError)(reason)
        message = json.loads(line)
        if message["kind"] == "error":
            raise ValueError(message["message"])
        if message["kind"] in ("start", "end"):
            sys.stderr.write(_take(self._stderr))
        return message


def _command() -> list[str]:
    program, *arguments = shlex.split(os.environ.get("DATAMARKET", "")) or ["datamarket"]
    path = shutil.which(program)
    if not path:
        raise FileNotFoundError(
            f"there is no command {program}. Install datamarket with npm, "
            "or set DATAMARKET to the command that starts it, such as 'npx datamarket'."
        )
    return [path, *arguments]


def _arguments(flags: Mapping[str, object]) -> Iterator[str]:
    for name, value in flags.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            yield f"--{flag}" if value else f"--no-{flag}"
        elif isinstance(value, Mapping):
            pairs = [f"{key}={json.dumps(each) if name == 'set' else each}" for key, each in value.items()]
            is_repeated = name in ("set", "where")
            yield from (f"--{flag}={pair}" for pair in (pairs if is_repeated else [",".join(pairs)]))
        elif isinstance(value, (list, tuple)):
            yield f"--{flag}={','.join(map(str, value))}"
        elif value is not None:
            yield f"--{flag}={value}"


def _take(stderr: IO[bytes]) -> str:
    stderr.seek(0)
    text = stderr.read().decode(errors="replace")
    stderr.truncate(0)
    return text


def _end(process: subprocess.Popen[str], stderr: IO[bytes]) -> None:
    for pipe in (process.stdin, process.stdout):
        with suppress(BrokenPipeError):
            cast(IO[str], pipe).close()
    # A forked worker may hold the input open. After a polite signal the log is still whole.
    for stop in (process.terminate, process.kill):
        try:
            process.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            stop()
    process.wait()
    stderr.close()
