"""The table of commands."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from lozenge.cli.parser import Command, Group


class _Commands(Mapping[str, Command | Group]):
    """Each is in the module of its own name, which is imported only when it is asked for."""

    def __init__(self, names: str) -> None:
        self.names = names.split()

    def __getitem__(self, name: str) -> Command | Group:
        if name not in self.names:
            raise KeyError(name)
        command: Command | Group = getattr(import_module(f"lozenge.cli.commands.{name}"), name)
        return command

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


LOZENGE = Group(
    """Count, draw and sample lozenge tilings and plane partitions, exactly.

    A REGION is notation in quotes, a file name, or - for standard input:
      hexagon(3,4,5)              hexagon(4) - dents("S",[2]) - dents("N",[3])
      cored_hexagon(4,2,6,3)      hexagon(4) - centred(hexagon(2))
      trapezoid(3,[1,3,5,7])      polygon("E2 NE2 NW2 W2 (SW SE)2")
      R(l=[2,4], q=[3], x=2)      H(5,6,6) - up(4, at=5) - up(2, at=11)
      aztec(5)                    rectangle(8,8) - cells([[0,0],[7,0]])

    Start with:  lozenge count "H(7,8,3, l=[2,4], q=[3,5])"
    """,
    _Commands(
        "count explain atlas poly verify guess sweep sample prob heights draw convert partitions "
        "serve"
    ),
)
