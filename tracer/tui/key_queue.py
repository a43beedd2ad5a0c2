"""Lets keys in one at a time, however fast they arrive.

Textual sends each key to whatever has the focus when it arrives. In a burst, that is before the
key ahead of it has opened its dialog, or closed it.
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
_PATIENCE = 0.05  # seconds; a widget that is being removed never answers


class KeyQueue:
    def __init__(self, app: App[Any]) -> None:
        self._app = app
        self._waiting: deque[events.Event] = deque()
        self._admitted: events.Event | None = None
        self._keeper: asyncio.Task[None] | None = None
        self._queued = asyncio.Event()

    def admits(self, event: events.Event) -> bool:
        """Whether `event` may be handled now. If not, it is posted again when its turn comes."""
        if self._keeper is None or self._keeper.done():
            self._keeper = asyncio.create_task(self._keep())
            return True
        if event is not self._admitted:
            self._waiting.append(event)
            self._queued.set()
        return event is self._admitted

    def hold(self) -> None:
        """Holds keys back until the app has settled, as at its start."""
        self._keeper = asyncio.create_task(self._keep())

    async def idle(self) -> None:
        if self._keeper:
            await asyncio.shield(self._keeper)

    async def _keep(self) -> None:
        with suppress(TimeoutError):  # unless a key is waiting, let the frame go out first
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
        """Where a key goes: up from the focus, then to the screens that await a dialog's result."""
        screens = self._app.screen_stack
        focused = screens[-1].focused if screens else None
        return [*(focused.ancestors_with_self[:-2] if focused else ()), *reversed(screens)]

    async def _caught_up(self, pump: MessagePump) -> None:
        reached = asyncio.Event()
        is_open = pump.call_later(reached.set)
        while is_open and not reached.is_set():
            with suppress(TimeoutError):
                async with asyncio.timeout(_PATIENCE):
                    await reached.wait()
            is_open = self._app.is_running and (pump is self._app or pump in self._path())
