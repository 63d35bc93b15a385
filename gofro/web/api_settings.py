"""The classes that DRF's settings name. They cannot import its views, which read those settings."""

from collections.abc import Iterator
from typing import IO, Any

from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import BaseParser
from rest_framework.response import Response

from gofro.core.errors import Problem, UserError
from gofro.core.json_text import parse_json
from gofro.core.limits import MAX_FILE_BYTES, check_file_size
from gofro.web.middleware import status_of


class Pagination(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class StrictJSONParser(BaseParser):
    """As the order file is read: within the size limit, and with no key given twice."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        content = stream.read(MAX_FILE_BYTES + 1)
        check_file_size(len(content))
        return parse_json(content)


def _problems(detail: Any, place: tuple[str, ...] = ()) -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _problems(inner, place if key in ("detail", "non_field_errors") else (*place, str(key)))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _problems(inner, place)
    else:
        yield Problem(str(detail), place)


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler

    if isinstance(error, UserError):
        response, problems = Response(status=status_of(error)), error.problems
    elif handled := exception_handler(error, context):
        response, problems = handled, list(_problems(handled.data))
    else:
        return None
    response.data = {"errors": [{"place": problem.where, "cause": str(problem.cause)} for problem in problems]}
    return response
