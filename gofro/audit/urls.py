from django.urls import path

from gofro.audit import api, views

urlpatterns = [path("log/", views.log, name="log")]
api_routes = {"history": api.History}
