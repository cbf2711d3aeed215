"""Guessing, sweeping and verifying, as whole commands."""

from functools import partial

from harness import COMMAND, at_most, command, faster, in_units, report

PUBLISHED = {
    "Lai's three dents": (
        "hexagon(y+z+a+b+c,z+x,x+y+a+b+c,y+z,z+x+a+b+c,x+y)"
        ' - dents("S",[c+z+1],size=a) - dents("NE",[a+y+1],size=b) - dents("NW",[a+z+1],size=c)',
        15,
    ),
    "Lai's three bowties": (
        "X = 2c+2z+a; D = d+e+f; A = a+b+c; F = x+y+z+D;"
        " hexagon(y+z+A,z+x+D,x+y+A,y+z+D,z+x+A,x+y+D) - [up(a,at=0,x=X), down(d,at=a+d,x=X),"
        " up(b,at=a+F,x=X+F+b), down(e,at=a+F,x=X+F-e),"
        " up(c,at=a+F,x=X-F-c), down(f,at=a+F,x=X-F+f)]",
        100,
    ),
    "R with three labels": ("R(l=[a,b], q=[c], x=x)", 25),
    "Eisenkoelbl's three dents": (
        'hexagon(a+3,c,b+3,a,c+3,b) - dents("S",[r+1]) - dents("NE",[s+1]) - dents("NW",[-t-1])',
        150,
    ),
    "the cyclically symmetric shamrock": (
        'count(shamrock(2x,2x,2x,a,a,a,m), symmetry="third")',
        150,
    ),
    "a quotient that is always 1": (
        "Q = hexagon(2m,2k+j,2k+j) - down(2,at=2k) - up(2,at=2k+2j);"
        ' count(Q, symmetry="half") / count(Q, symmetry="horizontal,vertical")^2',
        15,
    ),
}
"""Each family with its target, in units."""


WITH_LISTS = (
    (["trapezoid(n, S)"], 15),
    (["trapezoid(n, S)", "--q"], 15),
    (["R(l=l, q=q, x=x)"], 150),
    (['aztec(m, m+len(U)) - dents("SW", U)'], 50),
    (["H(2a, len(l), 2k, l=l)"], 150),
)


def guesses() -> None:
    baseline = command(*COMMAND, "count", "hexagon(2,2,2)", repeats=10)
    for family in ("Rbar(l=[1,3], q=[2], x=n)", "hexagon(n,n,n)", "cored(n,n,1)"):
        at_most(
            f"`guess {family}`, against one small `count`",
            command(*COMMAND, "guess", family),
            baseline,
            40,
        )


def theorems() -> None:
    """Whole commands, so that counting and start-up are included."""
    for family, units in (
        ("hexagon(a,b,c)", 10),
        ("cored_hexagon(x,y,z,m)", 250),
        ("cored(n,n,1)", 10),
    ):
        in_units(f"`guess {family}`", partial(command, *COMMAND, "guess", family, repeats=1), units)


def published() -> None:
    for name, (family, units) in PUBLISHED.items():
        in_units(
            f"`guess` of {name}", partial(command, *COMMAND, "guess", family, repeats=1), units
        )


def lists() -> None:
    for words, units in WITH_LISTS:
        work = partial(command, *COMMAND, "guess", *words, repeats=1)
        in_units(f"`guess {' '.join(words)}`", work, units)


def sweep() -> None:
    heavy = [*COMMAND, "sweep", "cored(a,a,k)", "a=80..99", "k=0..5", "--method", "paths", "--jobs"]
    two, one = (command(*heavy, jobs, repeats=2) for jobs in "21")
    faster("A heavy sweep on two cores, against one", two, one, 1.7)


def verify() -> None:
    seconds = command(*COMMAND, "verify", repeats=1)
    report("`verify` at its default size", f"{seconds:.0f} s", "under 60 s", seconds < 60)


BENCHMARKS = [guesses, theorems, published, lists, sweep, verify]
