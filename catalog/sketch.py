"""A profile's section as SVG, drawn to scale. It holds numbers only, never a user's text."""

from catalog.profiles import Profile
from gofro.core.i18n import local_number

_INK, _STEEL, _WAVE = "#334155", "#1f4e79", "#c9dcee"


def _shapes(profile: Profile, scale: float, centre: float, top: float) -> str:
    def bar(width: float, y: float, height: float, colour: str) -> str:
        drawn_width, drawn_height = max(width * scale, 0.9), max(height * scale, 0.9)
        return (
            f'<rect x="{centre - drawn_width / 2:.2f}" y="{top + y * scale:.2f}" '
            f'width="{drawn_width:.2f}" height="{drawn_height:.2f}" fill="{colour}"/>'
        )

    web, web_top = profile.web, profile.top.thickness
    return "".join(
        (
            bar(web.depth + web.thickness, web_top, web.height, _WAVE),
            bar(web.thickness, web_top, web.height, _STEEL),
            bar(profile.top.width, 0, profile.top.thickness, _STEEL),
            bar(profile.bottom.width, web_top + web.height, profile.bottom.thickness, _STEEL),
        )
    )


def section_icon(profile: Profile) -> str:
    """All icons share one scale, so that a list shows the profiles' relative sizes."""
    scale = 40 / 1560
    shapes = _shapes(profile, scale, 8, (40 - profile.height * scale) / 2)
    return f'<svg viewBox="0 0 16 40" width="16" height="40" aria-hidden="true">{shapes}</svg>'


def _dimension(x1: float, y1: float, x2: float, y2: float, text: str) -> str:
    ticks = "".join(f"M{x - 3:.1f} {y + 3:.1f}l6 -6" for x, y in ((x1, y1), (x2, y2)))
    turn = " rotate(-90)" if x1 == x2 else ""
    return (
        f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}{ticks}" stroke="{_INK}" stroke-width=".7" fill="none"/>'
        f'<text transform="translate({(x1 + x2) / 2:.1f} {(y1 + y2) / 2:.1f}){turn}" y="-5" '
        f'text-anchor="middle">{text}</text>'
    )


def section_drawing(profile: Profile) -> str:
    """The section with its dimensions."""
    scale = min(250 / profile.height, 130 / profile.width)
    centre, height = 105.0, profile.height * scale
    top = (330 - height) / 2
    bottom, half = top + height, profile.width * scale / 2
    web = profile.web
    web_top = top + profile.top.thickness * scale
    parts = [_shapes(profile, scale, centre, top)]
    for flange, y in ((profile.top, top - 12), (profile.bottom, bottom + 26)):
        reach = flange.width * scale / 2
        size = f"{local_number(flange.width)}×{local_number(flange.thickness)}"
        parts.append(_dimension(centre - reach, y, centre + reach, y, size))
    web_size = f"{local_number(web.height)}×{local_number(web.thickness)}"
    left, right = centre - half - 12, centre + half + 26
    parts.append(_dimension(left, web_top, left, web_top + web.height * scale, web_size))
    parts.append(_dimension(right, top, right, bottom, local_number(profile.height)))
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 220 330" class="section" role="img" '
        f'font-family="Open Sans, sans-serif" font-size="12" fill="{_INK}">{"".join(parts)}</svg>'
    )
