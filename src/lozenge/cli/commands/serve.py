"""`lozenge serve`."""

from typing import Annotated

from lozenge.base.errors import require_extra
from lozenge.cli.parser import Option


def serve(
    port: Annotated[
        int | None, Option(metavar="P", help="By default 8765, or any if that is busy.")
    ] = None,
    no_browser: Annotated[bool, Option(help="Do not open the page in a browser.")] = False,
) -> None:
    """Open the workbench, a page on this computer.

    Prints its address, and runs until Ctrl-C. Needs the web extra.
    """
    require_extra("web", "fastapi", "pydantic", "starlette", "uvicorn")
    from lozenge.web.server import run_server

    run_server(port, not no_browser)
