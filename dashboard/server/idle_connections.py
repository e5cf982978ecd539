"""Closing idle connections in a full room. Only this file reaches inside Waitress, whose version is capped.

Each browser keeps up to six connections open, so 84 browsers would fill the server and keep newcomers out.
Waitress's own remedy, a short ``channel_timeout``, would also cut off downloads that stall on crowded Wi-Fi.
"""

from typing import Any

_IDLE_SECONDS = 0.5


def close_idle_connections(server: Any, keep: int) -> None:
    """Make the server's regular clean-up close the longest idle connections, while it has more than ``keep``.

    A browser opens another when it needs one, and its user sees nothing.
    """
    usual_clean_up = server.maintenance

    def clean_up(now: float) -> None:
        usual_clean_up(now)
        channels = sorted(server.active_channels.values(), key=lambda channel: channel.last_activity)
        idle = [channel for channel in channels if _is_idle(channel, now)]
        for channel in idle[: max(len(channels) - keep, 0)]:
            channel.will_close = True

    server.maintenance = clean_up


def _is_idle(channel: Any, now: float) -> bool:
    """Whether no request has been arriving, being answered or being sent on a connection for a while."""
    in_use = channel.requests or channel.request or channel.total_outbufs_len
    return not in_use and now > channel.last_activity + _IDLE_SECONDS
