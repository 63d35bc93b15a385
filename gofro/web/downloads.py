"""Files as responses. A user's text reaches a file's name only through `file_stem`."""

import hashlib
import io
from typing import IO, Any

from django.core.files.base import ContentFile
from django.db.models.fields.files import FieldFile
from django.http import FileResponse

from gofro.core.errors import RefusedError
from gofro.core.i18n import Text
from gofro.core.spelling import file_stem
from gofro.core.spreadsheet import XLSX_TYPE
from gofro.web.storage import unique_name

_TYPES = {
    "pdf": "application/pdf",
    "xlsx": XLSX_TYPE,
    "zip": "application/zip",
    "dxf": "image/vnd.dxf",
    "json": "application/json",
    "png": "image/png",
    "jpg": "image/jpeg",
}


def _response(content: IO[Any], name: str) -> FileResponse:
    stem, _, extension = name.rpartition(".")
    content_type = _TYPES.get(extension, "application/octet-stream")
    shown_in_browser = extension in ("pdf", "png", "jpg")
    return FileResponse(
        content,
        as_attachment=not shown_in_browser,
        filename=f"{file_stem(stem)}.{extension}",
        content_type=content_type,
    )


def download(content: bytes, name: str) -> FileResponse:
    return _response(io.BytesIO(content), name)


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def store(field: FieldFile, name: str, content: bytes) -> str:
    """Saves the file, not its row, and gives its hash."""
    field.save(unique_name(name), ContentFile(content), save=False)
    return sha256(content)


def read_stored(field: FieldFile, digest: str = "") -> bytes:
    """With `digest`, a file that has changed on disk is refused."""
    try:
        with field.storage.open(field.name or "") as file:
            content: bytes = file.read()
    except FileNotFoundError:
        raise RefusedError(Text("The stored file is missing. Restore it from a backup.")) from None
    if digest and sha256(content) != digest:
        raise RefusedError(Text("The stored file is not the one that was issued. Restore it from a backup."))
    return content


def stored_file(field: FieldFile, name: str, digest: str = "") -> FileResponse:
    return download(read_stored(field, digest), name)
