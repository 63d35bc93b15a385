from django.urls import path

from drawings import api, views

urlpatterns = [
    path("orders/<int:pk>/drawings/", views.order_drawings, name="order_drawings"),
    path("orders/<int:pk>/drawings.pdf", views.set_file, {"extension": "pdf"}, name="set_pdf"),
    path("orders/<int:pk>/drawings.zip", views.set_file, {"extension": "zip"}, name="set_zip"),
    path("d/<slug:token>/", views.scanned, name="scanned_sheet"),
    path("drawings/<slug:token>/", views.drawing, name="drawing"),
    path("drawings/<slug:token>/<slug:kind>/<int:number>/", views.drawing_file, name="drawing_file"),
    path("catalog/typical.dxf", views.typical, name="typical"),
]
api_routes = {"orders": api.OrderDrawings, "drawings": api.Drawings, "joint-sheets": api.JointSheets}
