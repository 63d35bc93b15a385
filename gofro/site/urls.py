from django.urls import path

from gofro.site import api, views

urlpatterns = [path("", views.home, name="home"), path("search/", views.search, name="search")]
api_routes = {"waiting": api.Waiting, "search": api.Search}
