import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "provenance_app.settings")
application = get_wsgi_application()
get_resolver().check()  # Imports every view now, and not during somebody's first request.

# A large preview makes many small tuples and no cycles, and the default threshold spends a third of its time on them.
gc.freeze()
gc.set_threshold(50_000)
