from django.urls import path

from gofro.accounts import api, views

urlpatterns = [
    path("login/", views.login, name="login"),
    path("logout/", views.logout, name="logout"),
    path("language/", views.language, name="language"),
    path("account/", views.account, name="account"),
    path("account/tokens/<int:pk>/revoke/", views.revoke_token, name="revoke_token"),
    path("users/", views.users, name="users"),
    path("users/new/", views.edit_user, name="new_user"),
    path("users/<int:pk>/", views.edit_user, name="edit_user"),
    path("users/<int:pk>/password/", views.reset_password, name="reset_password"),
]
api_routes = {"users": api.Users, "tokens": api.Tokens}
