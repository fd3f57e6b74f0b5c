"""Settings that make Voilà, inside a Jupyter server, end the kernel of a page that has gone.

Each page has a kernel of its own, and Binder's memory holds only a few. The server's own culling is not used,
since it would also end the kernel of a lesson that is being reloaded.
"""

from jupyter_core.utils import ensure_async
from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
from jupyter_server.services.sessions.sessionmanager import SessionManager
from nbformat import NotebookNode
from tornado.ioloop import PeriodicCallback
from voila.handler import VoilaHandler

SECONDS_BETWEEN_CHECKS = 15
CHECKS_TO_MISS = 5  # which leaves a page a minute to load, or to connect again


class Sweeper:
    """Ends the kernels that belong to no notebook or console, once no page has been connected for a while."""

    def __init__(self, kernels: MappingKernelManager, sessions: SessionManager) -> None:
        self.kernels, self.sessions = kernels, sessions
        self.checks_missed: dict[str, int] = {}

    async def check(self) -> None:
        in_sessions = {session["kernel"]["id"] for session in await self.sessions.list_sessions()}
        self.checks_missed = {
            kernel["id"]: self.checks_missed.get(kernel["id"], 0) + 1
            for kernel in self.kernels.list_kernels()
            if kernel["id"] not in in_sessions and not kernel["connections"]
        }
        for kernel_id, missed in self.checks_missed.items():
            if missed >= CHECKS_TO_MISS:
                await ensure_async(self.kernels.shutdown_kernel(kernel_id))


def before_each_page(request: VoilaHandler, notebook: NotebookNode, cwd: str) -> None:
    # A page that closes asks the server to end its kernel, and is refused unless it has the _xsrf cookie.
    request.xsrf_token  # noqa: B018 (reading it sets the cookie)

    # A page never asks if it is left while it loads, or if its browser has no `beforeunload` event.
    if "mecviz_sweeping" not in request.settings:
        sweeper = Sweeper(request.kernel_manager, request.session_manager)
        request.settings["mecviz_sweeping"] = PeriodicCallback(sweeper.check, SECONDS_BETWEEN_CHECKS * 1000)
        request.settings["mecviz_sweeping"].start()


c.VoilaConfiguration.prelaunch_hook = before_each_page  # noqa: F821 (Jupyter provides `c`)
