"""One palette for a whole GIF, so that no colour flickers from frame to frame."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from hsstudio.export.pixels import Colour, Pixels

# Shape (n, 3): red, green and blue from 0 to 255. In single precision their squared distances are exact.
Colours = NDArray[np.float32]
Weights = NDArray[np.float64]

# A GIF's last entry stays transparent: it marks the pixels that have not changed.
PALETTE_COLOURS = 255
_FLAT_SHARE = 0.01
_MAX_CANDIDATES = 30_000
_BLEND_STEPS = 32
_REFINEMENTS = 8


def make_palette(samples: Iterable[Pixels], exact_colours: Sequence[Colour] = ()) -> NDArray[np.uint8]:
    """Up to 255 rows of red, green and blue, which keep `exact_colours` and large flat areas exactly."""
    exact = np.unique(np.array(exact_colours, np.float32).reshape(-1, 3), axis=0)
    if len(exact) > PALETTE_COLOURS:
        raise ValueError(f"A GIF keeps at most {PALETTE_COLOURS} colours exactly, not {len(exact)}.")
    seen, counts = _histogram(samples)
    fixed = np.concatenate([exact, seen[counts >= _FLAT_SHARE * counts.sum()]])[:PALETTE_COLOURS]
    blends = _blends(seen[counts.argmax()], exact)
    # The root keeps wide areas from taking every entry from thin lines.
    weights = np.concatenate([np.sqrt(counts), np.ones(len(blends))])
    colours, weights = _coarsened(np.concatenate([seen, blends]), weights)
    palette = _spread(fixed, colours, weights)
    for _ in range(_REFINEMENTS):
        palette[len(fixed) :] = _recentred(palette, colours, weights)[len(fixed) :]
    return np.unique(palette.astype(np.uint8), axis=0)


def palette_image(palette: NDArray[np.uint8]) -> Pixels:
    """The 16×16 picture in which ffmpeg's paletteuse filter takes a palette."""
    entries = np.zeros((PALETTE_COLOURS + 1, 4), np.uint8)
    entries[:-1, :3] = np.resize(palette[:, ::-1], (PALETTE_COLOURS, 3))
    entries[:-1, 3] = 255
    return entries.reshape(16, 16, 4)


def _histogram(samples: Iterable[Pixels]) -> tuple[Colours, Weights]:
    # Each sample is counted as it comes, since its buffer is reused.
    runs = [_runs(sample.view("<u4").ravel()) for sample in samples]
    if not runs:
        raise ValueError("A palette needs at least one sample frame.")
    words, index = np.unique(np.concatenate([words for words, _ in runs]), return_inverse=True)
    counts = np.bincount(index, np.concatenate([lengths for _, lengths in runs]))
    return words.view(np.uint8).reshape(-1, 4)[:, 2::-1].astype(np.float32), counts.astype(np.float64)


def _runs(words: NDArray[np.uint32]) -> tuple[NDArray[np.uint32], NDArray[np.intp]]:
    """Each run of equal pixels, and its length. Most of a picture is flat, so these are far fewer to sort."""
    starts = np.flatnonzero(np.append(True, words[1:] != words[:-1]))
    return words[starts], np.diff(starts, append=len(words))


def _blends(background: Colours, inks: Colours) -> Colours:
    """The antialiased edges of lines, which may first appear between two samples."""
    coverage = np.linspace(0, 1, _BLEND_STEPS, dtype=np.float32)[:, None, None]
    return np.rint(background + coverage * (inks - background)).reshape(-1, 3)


def _coarsened(colours: Colours, weights: Weights) -> tuple[Colours, Weights]:
    """Merge near colours until few enough are left to compare each with every entry."""
    width = 1
    while len(colours) > _MAX_CANDIDATES:
        width *= 2
        _, cell = np.unique((colours // width) @ np.array([2**16, 2**8, 1]), return_inverse=True)
        colours, weights = _means(cell, colours, weights, cell.max() + 1)
    return colours, weights


def _spread(fixed: Colours, colours: Colours, weights: Weights) -> Colours:
    """Add to `fixed`, one at a time, the colour that is served worst."""
    palette = list(fixed)
    errors = _squared_distances(colours, fixed).min(axis=1, initial=3 * 256**2)
    while len(palette) < PALETTE_COLOURS and errors.any():
        palette.append(colours[np.argmax(weights * errors)])
        errors = np.minimum(errors, np.square(colours - palette[-1]).sum(axis=1))
    return np.array(palette)


def _recentred(palette: Colours, colours: Colours, weights: Weights) -> Colours:
    """One step of k-means: each entry moves to the mean of the colours that it serves."""
    nearest = _squared_distances(colours, palette).argmin(axis=1)
    means, served = _means(nearest, colours, weights, len(palette))
    return np.where(served[:, None] > 0, means, palette)


def _means(group: NDArray[np.intp], colours: Colours, weights: Weights, n: int) -> tuple[Colours, Weights]:
    totals = np.bincount(group, weights, n).astype(np.float64)
    sums = np.stack([np.bincount(group, weights * channel, n) for channel in colours.T], axis=1)
    return np.rint(sums / np.maximum(totals, 1)[:, None]).astype(np.float32), totals


def _squared_distances(colours: Colours, palette: Colours) -> NDArray[np.float32]:
    distances = colours @ (-2 * palette.T)
    distances += np.square(colours).sum(axis=1)[:, None]
    distances += np.square(palette).sum(axis=1)
    return distances
