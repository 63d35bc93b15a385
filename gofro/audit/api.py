from django.db.models import QuerySet
from rest_framework import serializers

from gofro.accounts.roles import Permission
from gofro.audit.log import entries_for
from gofro.audit.models import Entry
from gofro.web.api import LocalizedField, ReadApi


class EntrySerializer(serializers.ModelSerializer[Entry]):
    user = serializers.StringRelatedField[Entry]()
    action = LocalizedField()

    class Meta:
        model = Entry
        fields = ("id", "at", "user", "action", "order_id", "before", "after")


class History(ReadApi):
    queryset = Entry.objects.none()
    serializer_class = EntrySerializer
    filterset_fields = ("order_id",)
    permissions = dict.fromkeys(("list", "retrieve"), Permission.VIEW)

    def get_queryset(self) -> QuerySet[Entry]:
        return entries_for(self.user) if self.user.is_authenticated else Entry.objects.none()
