"""Settings, all from GOFRO_* environment variables. docs/deployment.md lists them."""

import json
import secrets
import tempfile
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ

from gofro import __version__
from gofro.core.fonts import font_dir
from gofro.core.i18n import LOCALE_DIR
from gofro.core.limits import MAX_FILE_BYTES

django_stubs_ext.monkeypatch()
env = environ.Env()

DATA_DIR = Path(env.str("GOFRO_DATA_DIR", "") or "gofro-data").resolve()
DATA_DIR.mkdir(parents=True, exist_ok=True, mode=0o700)


def _stored_secret() -> str:
    """Made on first use. Linking a finished file into place lets only one of several starting processes win."""
    path = DATA_DIR / "secret-key"
    if not path.exists():
        with tempfile.TemporaryDirectory(dir=DATA_DIR) as scratch, suppress(FileExistsError):
            draft = Path(scratch) / "key"
            draft.touch(0o600)
            draft.write_text(secrets.token_urlsafe(50))
            path.hardlink_to(draft)
    return path.read_text()


SECRET_KEY = env.str("GOFRO_SECRET_KEY", "") or _stored_secret()
DEBUG = False
SITE_URL = env.str("GOFRO_SITE_URL", "").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("GOFRO_ALLOWED_HOSTS", default=[])]
if SITE_URL:
    ALLOWED_HOSTS.append(urlsplit(SITE_URL).hostname)
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
BEHIND_PROXY = SITE_URL.startswith("https://")
TRUSTED_PROXY = env.str("GOFRO_TRUSTED_PROXY", "127.0.0.1")
if BEHIND_PROXY:
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_filters",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "gofro.accounts",
    "gofro.audit",
    "gofro.jobs",
    "gofro.web",
    "catalog",
    "orders",
    "design",
    "drawings",
    "production",
    "gofro.site",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "gofro.web.middleware.SafetyMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "gofro.web.middleware.LanguageMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "gofro.accounts.access.AccessMiddleware",
    "gofro.web.repeats.RepeatMiddleware",
    "gofro.web.middleware.UserErrorMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "gofro.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "gofro.web.templatetags.gofro",
                "catalog.templatetags.marks",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "gofro.accounts.access.permissions_context",
            ],
        },
    }
]

if env.str("GOFRO_DATABASE_URL", ""):
    DATABASES = {"default": {**env.db_url("GOFRO_DATABASE_URL"), "CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "gofro.sqlite3"}}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A writer takes the lock as its transaction begins and waits its turn, so none meets "database is locked".
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
        "init_command": "PRAGMA journal_mode=WAL",
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

MEDIA_ROOT = Path(env.str("GOFRO_FILES_DIR", "") or DATA_DIR / "files")
_STORAGE = json.loads(env.str("GOFRO_STORAGE", "") or '{"BACKEND": "django.core.files.storage.FileSystemStorage"}')
STORAGES = {
    "default": {"BACKEND": "gofro.web.storage.write_once", "OPTIONS": {"described": _STORAGE}},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
STATIC_URL = "/static/"
STATICFILES_DIRS = [("fonts", font_dir())]
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_FILE_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
LOGIN_URL, LOGIN_REDIRECT_URL, LOGOUT_REDIRECT_URL = "login", "home", "login"
CSRF_FAILURE_VIEW = "gofro.web.views.stale_form"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_CALLABLE = "gofro.web.views.locked_out"
AXES_VERBOSE = False

LANGUAGE_CODE = env.str("GOFRO_LANGUAGE", "") or "ru"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LOCALE_PATHS = [LOCALE_DIR]
TIME_ZONE = env.str("GOFRO_TIME_ZONE", "UTC")

BROKER_URL = env.str("GOFRO_BROKER_URL", "")
JOB_SILENCE_SECONDS = env.int("GOFRO_JOB_SILENCE_SECONDS", 120)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "gofro.accounts.tokens.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["gofro.accounts.access.ByRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["gofro.web.api_settings.StrictJSONParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "gofro.web.api_settings.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["rest_framework.throttling.UserRateThrottle"],
    "DEFAULT_THROTTLE_RATES": {"user": env.str("GOFRO_API_RATE", "1200/min")},
    "EXCEPTION_HANDLER": "gofro.web.api_settings.handle_exception",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Gofro",
    "DESCRIPTION": 'Send `Authorization: Bearer TOKEN`. Errors come as `{"errors": [{"place", "cause"}]}`.',
    "VERSION": __version__,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None},
    "COMPONENT_SPLIT_REQUEST": True,
    "OAS_VERSION": "3.1.0",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"gofro": {"level": env.str("GOFRO_LOG_LEVEL", "INFO")}, "waitress.queue": {"level": "ERROR"}},
}
