"""Waiting until Textual's widgets have done with one key or touch, so that the next cannot overtake it.

Each widget takes its messages in order, and messages only bubble upward. So a marker that is passed up the
same chain arrives after them. A handler may post more, so the marker goes round until the chain is quiet.
"""

import asyncio
from collections.abc import Awaitable, Callable

from textual import events
from textual.app import App
from textual.dom import DOMNode

Forward = Callable[[events.InputEvent], Awaitable[None]]  # hands an event to Textual, for its widgets
_FEWEST_PASSES, _MOST_PASSES = 2, 8


async def until_handled(app: App[None], target: DOMNode) -> None:
    """That includes the opening of any screen that it leads to."""
    screen, chain = app.screen, target.ancestors_with_self
    for passes in range(1, _MOST_PASSES + 1):
        for node in chain:
            await _caught_up(node)
        if passes >= _FEWEST_PASSES and not any(node.message_queue_size for node in chain[:-1]):
            break
    if app.screen is not screen:
        await until_handled(app, app.screen)


async def _caught_up(node: DOMNode) -> None:
    reached: asyncio.Future[None] = asyncio.get_running_loop().create_future()
    if node.call_later(lambda: reached.set_result(None)):
        # A widget that is removed meanwhile may never come to the marker. The application outlasts this.
        ended = [] if isinstance(node, App) else [node.task]
        await asyncio.wait([reached, *ended], return_when=asyncio.FIRST_COMPLETED)
