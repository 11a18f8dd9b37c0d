"""Keys and touches, taken strictly in the order that they came."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable

Step = Callable[[], None]
SlowStep = Callable[[], Awaitable[None]]


class InputQueue:
    """A step runs at once, unless an earlier one has left something to wait for, such as a new screen."""

    def __init__(self, failed: Callable[[Exception], None], progressed: Callable[[], None]) -> None:
        """`progressed` is called after each wait, since the screen may then be out of date."""
        self._failed, self._progressed = failed, progressed
        self._held: deque[Step] = deque()
        self._slow: deque[SlowStep] = deque()
        self._task: asyncio.Task[None] | None = None
        self._open = True

    @property
    def holding(self) -> bool:
        return self._task is not None

    def put(self, step: Step) -> None:
        self._held.append(step)
        self._run_held()

    def put_first(self, steps: list[Step]) -> None:
        """From within a step, which stands for these."""
        self._held.extendleft(reversed(steps))

    def wait_for(self, slow: SlowStep) -> None:
        """Later input is held until it has ended."""
        self._slow.append(slow)
        self._task = self._task or asyncio.create_task(self._run_slow())

    def close(self) -> None:
        """The program is ending, so nothing more is run."""
        self._open = False
        self._slow.clear()
        if self._task:
            self._task.cancel()

    def _run_held(self) -> None:
        while self._open and self._held and not self.holding:
            try:
                self._held.popleft()()
            except Exception as error:
                self._failed(error)

    async def _run_slow(self) -> None:
        while self._slow:
            try:
                await self._slow.popleft()()
            except Exception as error:
                self._failed(error)
        self._task = None
        self._run_held()
        self._progressed()
