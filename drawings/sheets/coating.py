"""How an order is painted, as its sheets say it."""

from dataclasses import dataclass

from gofro.core.i18n import tr

# The factory's recommendations allow a rougher finish in milder air.
_ROUGHEST_FINISH = {"non_aggressive": "VII", "mild": "VI", "medium": "V"}


@dataclass(frozen=True)
class Coating:
    """An order file names none of this, so the defaults suit any order: the factory's range, and the finest class."""

    system: str = ""
    film_um: int = 0
    environment: str = "medium"
    primer_only: bool = False

    @property
    def key(self) -> str:
        """Equal for coatings with the same note, in any language."""
        return f"{self.film_um} {self.environment} {self.primer_only:d} {self.system}"

    @property
    def note(self) -> str:
        sentences = [
            tr("Blast to cleaning grade 2 of ГОСТ 9.402."),
            tr("Paint system: %(system)s.", system=self.system or tr("as the contract names it")),
        ]
        if self.primer_only:
            sentences.append(tr("The shop applies the primer alone; fire protection follows on site."))
        sentences.append(
            tr(
                "Dry film: %(film)s µm. Finish: class %(finish)s of ГОСТ 9.032 or better.",
                film=self.film_um or "60–120",
                finish=_ROUGHEST_FINISH.get(self.environment, _ROUGHEST_FINISH["medium"]),
            )
        )
        return " ".join(sentences)
