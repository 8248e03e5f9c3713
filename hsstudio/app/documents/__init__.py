"""Opening and saving, recovery after a crash, and the settings kept between starts."""
