"""What every page and route is built from: base templates, forms, downloads and the company details."""
