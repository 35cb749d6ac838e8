"""write_stub.py JOBS MANUAL STUB: the public functions with every keyword spelled out, for editors.

The keywords are read from the manual page, which the program makes from its table of options.
"""

import ast
import copy
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

COMMAND_OF = {"samples": "randomize", "trade": "randomize", "sweep": "generate"}
WITH_FILES = {"input", "output", "format", "dry_run", "repeats", "samples", "shards", "force"}
WITH_FILES |= {"csv", "values", "table"}
OBJECTS = {"like", "communities", "node_mixing", "blocks"}

HEADER = """\
from typing import Literal, SupportsFloat, SupportsIndex, overload

from numpy import bool_
"""
# By the name of the argument in the manual. A count may be written 1e6 or "10M".
TYPES = {
    "": "bool | bool_",
    "N": "SupportsFloat | str",
    "SIZE": "SupportsFloat | str",
    "R|auto": "SupportsIndex | Literal['auto']",
    "K|log10|real": "SupportsIndex | Literal['log10', 'real']",
    "N|P%": "SupportsFloat | str",
    "TIME": "SupportsFloat | str",
    "LIST": "str | Iterable[str]",
    "NAME=COMMAND": "str | Iterable[str]",
    "FORMAT": "str",
    "MATRIX": "Any",
    "DIR": "Path | Iterable[Path]",
    **dict.fromkeys(
        ("BETA", "C", "ETA", "K", "MU", "P", "R", "RHO", "S", "X", "XI"), "SupportsFloat"
    ),
    **dict.fromkeys(("FILE", "FILE|ATTRIBUTE", "GRAPH", "PATH"), "Path"),
    "FILE|communities|degrees|auto": "Path",
}


class Keyword(NamedTuple):
    name: str
    argument: str
    help: str
    commands: list[str]

    def annotation(self, sweeps: bool) -> str:
        if self.argument == "FILE" and self.name.endswith(("degrees", "sums", "sizes")):
            return "Path | Iterable[SupportsFloat] | None"
        if self.argument not in TYPES and self.argument.islower():
            return f"Literal{self.argument.split('|')} | None"
        one = TYPES.get(self.argument, "SupportsFloat | Path")
        return (
            f"{one} | Iterable[{one}] | str | None"
            if sweeps and "Supports" in one
            else f"{one} | None"
        )


def keywords_of(manual: str) -> list[Keyword]:
    text = manual.replace(r"\&", "").replace(r"\-", "-").replace(r"\(aq", "'")
    rows = re.findall(r"^\\fB--(\S+)\\fR (.*)\n(.*)\. For (.*)\.$", text, re.MULTILINE)
    return [
        Keyword(name.replace("-", "_"), argument, help_text, commands.split(", "))
        for name, argument, help_text, commands in rows
    ]


def expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def spelled_out(
    function: ast.FunctionDef, keywords: list[Keyword], sweeps: bool
) -> ast.FunctionDef:
    """Return the function with `keywords` in place of its `**options`."""
    result = copy.deepcopy(function)
    arguments = result.args
    taken = {argument.arg for argument in arguments.args + arguments.kwonlyargs}
    lines = []
    for keyword in (keyword for keyword in keywords if keyword.name not in taken):
        # Only `run` and `sweep` leave these to the options, and take what `generate` takes.
        is_object = sweeps and keyword.name in OBJECTS
        annotation = "Any" if is_object else keyword.annotation(sweeps)
        arguments.kwonlyargs.append(ast.arg(keyword.name, expression(annotation)))
        arguments.kw_defaults.append(ast.Constant(None))
        lines.append(
            textwrap.fill(f"- `{keyword.name}`: {keyword.help}", 100, subsequent_indent="  ")
        )
    arguments.kwarg = None
    text = "\n".join([f"{ast.get_docstring(function)}\n", *lines])
    result.body = [ast.Expr(ast.Constant(text))]
    return result


def stubs_of(function: ast.FunctionDef, keywords: list[Keyword]) -> Iterator[ast.stmt]:
    if function.name != "run":
        command = COMMAND_OF.get(function.name, function.name)
        sweeps = function.name == "sweep"
        left_out = WITH_FILES - {"repeats"} if sweeps else WITH_FILES
        own = [each for each in keywords if command in each.commands and each.name not in left_out]
        yield spelled_out(function, own, sweeps)
        return
    for command in dict.fromkeys(command for each in keywords for command in each.commands):
        own = [each for each in keywords if command in each.commands]
        stub = spelled_out(function, own, sweeps=command == "generate")
        stub.args.args[0].annotation = expression(f"Literal[{command!r}]")
        stub.decorator_list = [expression("overload")]
        yield stub


def stub_of(source: str, keywords: list[Keyword]) -> str:
    module = ast.parse(source)
    body: list[ast.stmt] = []
    for statement in module.body:
        if not isinstance(statement, ast.FunctionDef):
            body.append(statement)
        elif not statement.name.startswith("_"):
            body.extend(stubs_of(statement, keywords))
    body[1:1] = ast.parse(HEADER).body
    module.body = body
    return ast.unparse(module) + "\n"


if __name__ == "__main__":
    jobs, manual, stub = map(Path, sys.argv[1:])
    text = stub_of(jobs.read_text("utf-8"), keywords_of(manual.read_text("utf-8")))
    stub.write_text(text, "utf-8")
