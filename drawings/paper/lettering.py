"""Sizes and outlines of text. A text's height is that of its capitals, as in DXF."""

from functools import cache, lru_cache
from typing import Any

from fontTools.ttLib import TTFont

from gofro.core.fonts import FONT_FILE, font_dir

SMALL, MEDIUM, LARGE = 2.5, 3.5, 5.0
CONDENSED = 0.85


@cache
def _metrics() -> tuple[dict[str, float], float]:
    font: Any = TTFont(font_dir() / FONT_FILE)
    cap_height = font["OS/2"].sCapHeight
    widths = {chr(code): font["hmtx"][glyph][0] / cap_height for code, glyph in font.getBestCmap().items()}
    return widths, font["head"].unitsPerEm / cap_height


@lru_cache(maxsize=4096)
def _width(text: str) -> float:
    widths = _metrics()[0]
    return sum(widths.get(char, 1.4) for char in text)


def text_width(text: str, height: float) -> float:
    return height * _width(text)


def font_size(height: float) -> float:
    return height * _metrics()[1]


def wrapped(text: str, height: float, width: float) -> list[str]:
    """Lines that fit `width` when condensed. A word that is too long is cut."""
    room, lines = width / CONDENSED, [""]
    for word in text.split():
        if lines[-1] and text_width(f"{lines[-1]} {word}", height) <= room:
            lines[-1] += f" {word}"
            continue
        if lines[-1]:
            lines.append("")
        for char in word:
            if text_width(lines[-1] + char, height) > room:
                lines.append("")
            lines[-1] += char
    return lines


@cache
def outlines(text: str) -> list[list[tuple[float, float]]]:
    """The contours of `text` at height 1, starting at the origin."""
    from ezdxf.fonts.ttfonts import PathPen
    from ezdxf.math import Matrix44

    font: Any = TTFont(font_dir() / FONT_FILE)
    glyphs, names, scale = font.getGlyphSet(), font.getBestCmap(), 1 / font["OS/2"].sCapHeight
    contours, x = [], 0.0
    for char in text:
        pen = PathPen(glyphs)
        glyphs[names[ord(char)]].draw(pen)
        path = pen.path.to_path().transform(Matrix44.scale(scale))
        contours += [[(x + p.x, p.y) for p in part.flattening(0.003, segments=2)] for part in path.sub_paths()]
        x += text_width(char, 1)
    return [contour for contour in contours if len(contour) > 2]
