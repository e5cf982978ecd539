"""Send: a picture goes through the real code, while Eve listens."""

from dashboard.pages.send.page import SendPage

PAGE = SendPage()
