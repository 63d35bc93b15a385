from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "gofro.site"

    def ready(self) -> None:
        from catalog.services import adding_steel
        from gofro.site.steels_in_use import refuse_new_meaning

        adding_steel.connect(refuse_new_meaning)
