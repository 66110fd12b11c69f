"""One module a format. Each has `read`, which fills a Draft."""
