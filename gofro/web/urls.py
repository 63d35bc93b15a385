from django.urls import path

from gofro.web import company, views

urlpatterns = [path("healthz", views.healthz, name="healthz"), path("company/", company.company, name="company")]
api_routes = {"company": company.CompanyApi}
