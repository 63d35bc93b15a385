from django.urls import path

from orders.api.orders import Customers, Members, Orders
from orders.api.quotes import PriceLists, Quotes
from orders.views import imports, orders, quotes

urlpatterns = [
    path("orders/", orders.orders, name="orders"),
    path("orders/new/", orders.edit_order, name="new_order"),
    path("orders/import/", imports.upload_order, name="import_order"),
    path("orders/import/<int:pk>/", imports.preview, name="preview"),
    path("orders/template.xlsx", imports.template, name="order_template"),
    path("orders/<int:pk>/", orders.order, name="order"),
    path("orders/<int:pk>/edit/", orders.edit_order, name="edit_order"),
    path("orders/<int:pk>/confirm/", orders.confirm, name="confirm_order"),
    path("orders/<int:pk>/cancel/", orders.cancel, name="cancel_order"),
    path("orders/<int:pk>/history/", orders.history, name="order_history"),
    path("orders/<int:pk>/revise/", imports.upload_order, name="revise_order"),
    path("orders/<int:pk>/forces/", imports.upload_forces, name="import_forces"),
    path("orders/<int:pk>/order.json", orders.export, {"extension": "json"}, name="order_json"),
    path("orders/<int:pk>/order.xlsx", orders.export, {"extension": "xlsx"}, name="order_xlsx"),
    path("orders/<int:pk>/quotes/", quotes.quotes, name="quotes"),
    path("quotes/<int:pk>/send/", quotes.send, name="send_quote"),
    path("quotes/<int:pk>/quote.pdf", quotes.quote_file, {"extension": "pdf"}, name="quote_pdf"),
    path("quotes/<int:pk>/quote.xlsx", quotes.quote_file, {"extension": "xlsx"}, name="quote_xlsx"),
    path("customers/", orders.customers, name="customers"),
    path("customers/new/", orders.edit_customer, name="new_customer"),
    path("customers/<int:pk>/", orders.edit_customer, name="edit_customer"),
    path("prices/", quotes.price_lists, name="prices"),
    path("prices/new/", quotes.edit_prices, name="edit_prices"),
    path("prices/import/", imports.upload_prices, name="import_prices"),
    path("prices/prices.xlsx", quotes.export_prices, name="export_prices"),
]
api_routes = {"customers": Customers, "orders": Orders, "members": Members, "quotes": Quotes, "price-lists": PriceLists}
