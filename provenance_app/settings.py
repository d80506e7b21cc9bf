"""Django settings. What an operator can set is a PROVENANCE_* variable, listed in docs/settings.md."""

from pathlib import Path

from csp.constants import NONE, SELF
from django.utils.translation import to_language

from . import environment as env

DATA_DIR = env.data_folder("PROVENANCE_DATA_DIR")
DATABASES = {"default": env.database("PROVENANCE_DATABASE_URL", DATA_DIR / "journal.sqlite3")}
SECRET_KEY = env.text("PROVENANCE_SECRET_KEY") or env.kept_secret(DATA_DIR / "secret-key")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.text("PROVENANCE_ALLOWED_HOSTS").replace(",", " ").split()]
BASE_IRI = env.absolute_iri("PROVENANCE_BASE_IRI", "https://provenance.example/id/")
PUBLIC_READ = env.switch("PROVENANCE_PUBLIC_READ")
REVIEW_REQUIRED = env.choice("PROVENANCE_REVIEW", "optional", "required") == "required"
QUEUE_SOCKET = env.socket_for(DATA_DIR)
HAS_PRIVATE_QUEUE = not env.text("PROVENANCE_BROKER_URL")
BROKER_URL = env.broker("PROVENANCE_BROKER_URL") or f"redis+socket://{QUEUE_SOCKET}"
WORKER_PROCESSES = int(env.number("PROVENANCE_WORKER_PROCESSES", 2)) or 1
SITE_URL = env.text("PROVENANCE_SITE_URL", "http://127.0.0.1:8000").rstrip("/")

SPARQL_SECONDS = env.number("PROVENANCE_SPARQL_SECONDS", 30)
SPARQL_MEMORY = int(env.number("PROVENANCE_SPARQL_MEMORY_MB", 1024) * 2**20)
SPARQL_ANSWER_SIZE = int(env.number("PROVENANCE_SPARQL_ANSWER_MB", 256) * 2**20)
SPARQL_AT_ONCE = int(env.number("PROVENANCE_SPARQL_AT_ONCE", 3)) or 1
QUERIES_PER_MINUTE = int(env.number("PROVENANCE_QUERIES_PER_MINUTE", 1200)) or 1
TRUSTS_FORWARDED_FOR = env.switch("PROVENANCE_FORWARDED_FOR")

SENDS_EMAIL = bool(env.text("PROVENANCE_EMAIL_URL"))
vars().update(env.mail_server("PROVENANCE_EMAIL_URL"))
DEFAULT_FROM_EMAIL = env.text("PROVENANCE_EMAIL_FROM", "provenance-curator@localhost")
EMAIL_TIMEOUT = 5

if env.switch("PROVENANCE_HTTPS"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

DEBUG = False
ROOT_URLCONF = "provenance_app.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FILES = 500
LARGEST_UPLOAD = 2 * 2**30
LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"
USE_THOUSAND_SEPARATOR = False

INSTALLED_APPS = [
    "provenance_app",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "csp",
    "django_ace",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "provenance_app.web.refusals.RefusalMiddleware",
    "provenance_app.web.query_rate.SearchRateMiddleware",
    "axes.middleware.AxesMiddleware",
]

# A wheel carries the templates and static files inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

LOCALE_PATHS = [_PACKAGE / "locale"]
LANGUAGES = [(LANGUAGE_CODE, "English"), *((to_language(p.name), p.name) for p in LOCALE_PATHS[0].glob("*/"))]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "provenance_app.web.tags"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "provenance_app.web.views.inbox.waiting",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
        "object-src": [NONE],
    }
}

AUTH_USER_MODEL = "provenance_app.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = 0.25
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "provenance_app.client_address.client_address"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True

REST_KNOX = {"TOKEN_TTL": None}
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "provenance_app.api.access.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["provenance_app.api.wire.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "provenance_app.api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Provenance Curator",
    "DESCRIPTION": "Read facts and their proofs, preview operations, and commit changes.",
    "VERSION": "1",
    "ENUM_NAME_OVERRIDES": {
        "ChangeState": "provenance_app.api.shapes.CHANGE_STATES",
        "JobState": "provenance_app.api.shapes.JOB_STATES",
    },
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.AllowAny"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"level": "WARNING"}, "django.request": {"level": "ERROR"}, "rdflib": {"level": "ERROR"}},
}
