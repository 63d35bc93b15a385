from django.apps import AppConfig

from design.checking import checked_marks
from orders.detailing import use_detailer


class DesignConfig(AppConfig):
    name = "design"

    def ready(self) -> None:
        use_detailer(checked_marks)
