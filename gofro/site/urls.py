from django.urls import path

from gofro.site import api, joint_page, views

urlpatterns = [
    path("", views.home, name="home"),
    path("search/", views.search, name="search"),
    path("orders/<int:pk>/joint/", joint_page.joint, name="joint"),
]
api_routes = {"waiting": api.Waiting, "search": api.Search}
