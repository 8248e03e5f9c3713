"""The form in which frames pass from the painter to the encoder."""

import numpy as np
from numpy.typing import NDArray

# Shape (height, width, 4), C-contiguous, bytes B, G, R, 255: the buffer of a QImage.Format_RGB32.
Pixels = NDArray[np.uint8]
# Red, green and blue, each from 0 to 255.
Colour = tuple[int, int, int]
