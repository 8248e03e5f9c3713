"""Opening, saving and reloading, recovery after a crash, and the settings kept between starts."""
