"""The key queue: it delivers key presses one at a time, however fast they arrive.

Textual sends each key to whatever has the focus when it arrives. When keys come fast, the
previous key may not yet have opened or closed its dialog, so the wrong widget would get the key.
"""

import asyncio
from collections import deque
from contextlib import suppress
from typing import Any

from textual import events
from textual.app import App
from textual.message_pump import MessagePump

_QUIET_ROUNDS = 2  # a message can be on its way between two widgets during one round
_MOST_ROUNDS = 50
_FRAME = 0.01  # seconds
_REPLY_TIMEOUT = 0.05  # seconds; a widget that is being removed never answers


class KeyQueue:
    """Holds back each key or paste until the app has finished handling the one before it."""

    def __init__(self, app: App[Any]) -> None:
        self._app = app
        self._waiting: deque[events.Event] = deque()
        self._admitted: events.Event | None = None
        self._task: asyncio.Task[None] | None = None
        self._queued = asyncio.Event()

    def admits(self, event: events.Event) -> bool:
        """Whether `event` may be handled now. If not, it is posted again when its turn comes."""
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._deliver_waiting())
            return True
        if event is not self._admitted:
            self._waiting.append(event)
            self._queued.set()
        return event is self._admitted

    def hold(self) -> None:
        """Holds keys back until the app has no messages left to handle. It is used at start-up."""
        self._task = asyncio.create_task(self._deliver_waiting())

    async def idle(self) -> None:
        """Waits until all queued keys have been handled."""
        if self._task:
            await asyncio.shield(self._task)

    async def _deliver_waiting(self) -> None:
        with suppress(TimeoutError):  # unless a key is waiting, let the frame be drawn first
            async with asyncio.timeout(_FRAME):
                await self._queued.wait()
        await self._settle()
        while self._waiting and self._app.is_running:
            self._admitted = self._waiting.popleft()
            self._app.post_message(self._admitted)
            await self._settle()
        self._queued.clear()

    async def _settle(self) -> None:
        """Waits until the last key has had all its effects."""
        quiet = 0
        for _ in range(_MOST_ROUNDS):
            before = self._path()
            for pump in (self._app, *before, self._app):
                await self._caught_up(pump)
            after = self._path()
            is_busy = any(pump.message_queue_size for pump in (self._app, *after))
            quiet = 0 if is_busy or after != before else quiet + 1
            if quiet == _QUIET_ROUNDS:
                return

    def _path(self) -> list[MessagePump]:
        """The widgets that a key can reach: the focused one, its ancestors, and every screen.

        Lower screens are included because they may be waiting for a dialog's result.
        """
        screens = self._app.screen_stack
        focused = screens[-1].focused if screens else None
        return [*(focused.ancestors_with_self[:-2] if focused else ()), *reversed(screens)]

    async def _caught_up(self, pump: MessagePump) -> None:
        """Waits until `pump` has handled the messages now in its queue, or has gone away."""
        reached = asyncio.Event()
        is_open = pump.call_later(reached.set)
        while is_open and not reached.is_set():
            with suppress(TimeoutError):
                async with asyncio.timeout(_REPLY_TIMEOUT):
                    await reached.wait()
            is_open = self._app.is_running and (pump is self._app or pump in self._path())
