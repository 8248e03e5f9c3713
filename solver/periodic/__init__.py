"""The equation on a circle, with the data's interval as one period."""
