"""The entry point for WSGI servers: ``gunicorn dashboard.wsgi:application``. See docs/deploy.md."""

from dashboard.app import create_app
from dashboard.server.prefix import configured_prefix, served_under

_PREFIX = configured_prefix()
application = served_under(_PREFIX, create_app(_PREFIX).server)
