"""The file to take away: a briefing on a few designs, as a web page or as slides.

``survey`` does the slow sums, ``content`` and ``drawing`` say what is shown, and ``web_page`` and ``slides``
write it. Nothing here needs a browser.
"""
