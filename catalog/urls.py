from django.urls import path

from catalog import api, views

urlpatterns = [
    path("catalog/", views.profiles, name="profiles"),
    path("catalog/profiles.xlsx", views.export, name="export_profiles"),
    path("catalog/profile/", views.profile, name="profile"),
    path("steels/", views.steels, name="steels"),
    path("steels/new/", views.add_steel, name="add_steel"),
]
api_routes = {"profiles": api.Profiles, "steels": api.Steels}
