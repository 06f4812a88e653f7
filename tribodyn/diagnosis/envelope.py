"""Envelope spectra of a signal in many bands, from which the most telling one is chosen.

A fault strikes the structure, which rings far above the rate of the strikes. The rate shows in the envelope
of the ringing. Each band is taken as it is, and also whitened without its tones, so that a loud one
cannot hide the strikes.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import fft

from tribodyn.analysis.spectra import hann_amplitudes
from tribodyn.base.arrays import Array, Progress, no_progress
from tribodyn.diagnosis.lines import surroundings
from tribodyn.diagnosis.rates import Rates

_LEVELS = 6
_WIDE = 0.4  #: of the whole range: the range itself and its halves
#: In multiples of the fastest fault rate. The widest comes first, and the narrowest hold three harmonics.
_SLOW_BANDS = ((0.3, 12), (0.3, 6), (3, 12), (1.5, 8), (0.3, 3.5), (1.5, 4.7), (3, 6.2), (4.5, 7.7))
#: A bin this many times the median around it is a tone. Noise gets there once in 500 bins.
_TONE = 3.0
#: A band with less of the signal's amplitude than this holds only a filter's or a computer's noise.
_LEAST_SHARE = 1e-4


class Envelope(NamedTuple):
    """The spectrum of a band's squared envelope, over its mean, which gives depths of modulation."""

    low: float
    high: float
    whitened: bool
    depth: Array
    power: float  #: the band's mean square, before whitening
    evened: Array | None  #: of a wide whitened band, the spectrum of the envelope's logarithm


class Segments(NamedTuple):
    """Pieces of a record that overlap, and whose spectra are averaged."""

    length: int
    starts: Array


def segments(count: int, sample_rate: float, resolution: float) -> Segments:
    """Pieces that give this resolution (Hz), or the whole record if it is shorter than one and a half."""
    length = int(sample_rate / resolution)
    length = fft.prev_fast_len(count if count < 1.5 * length else length, real=True)
    overlap = 2 if count < 8 * length else 1
    pieces = 1 if count < 1.2 * length else int(np.ceil(overlap * (count / length - 1))) + 1
    return Segments(length, np.linspace(0, count - length, pieces).astype(int))


def averaged_spectrum(values: Array, pieces: Segments) -> Array:
    """Peak amplitudes under a Hann window, averaged in power."""
    power = sum(hann_amplitudes(values[start : start + pieces.length]) ** 2 for start in pieces.starts)
    return np.sqrt(power / len(pieces.starts))


def ringing_bands(sample_rate: float, rates: Rates, levels: int = _LEVELS) -> list[tuple[float, float]]:
    """The whole range, its halves, its quarters and so on, each overlapping its neighbour by half."""
    # The lowest harmonics of the passing rates are left out: a sound bearing has them too, and they beat.
    lowest, highest = min(6 * rates.fastest, sample_rate / 6), sample_rate / 2
    narrowest = 3.2 * rates.fastest  # A band's envelope holds no rate above its width.
    found = []
    for level in range(levels):
        width = (highest - lowest) / 2**level
        if level and width < narrowest:
            break
        found += [
            (low, low + width) for low in np.linspace(lowest, highest - width, 2 ** (level + 1) - 1).tolist()
        ]
    return found


def slow_bands(sample_rate: float, rates: Rates) -> list[tuple[float, float]]:
    """Bands among the lowest harmonics, where a heavy rotor or a fast bearing rings."""
    edges = rates.fastest * np.array(_SLOW_BANDS)
    return [(low, min(high, sample_rate / 2)) for low, high in edges.tolist() if low < sample_rate / 4]


def _whitened(spectrum: Array) -> Array:
    """Every bin at one height, but for the tones, which would still beat and so are taken out."""
    size = np.abs(spectrum)
    tone = np.convolve(size > _TONE * surroundings(size, 200), np.ones(3), "same") > 0
    return np.where(tone, 0, spectrum / (size + np.float32(1e-30)))


def _evened(squared: Array) -> Array:
    """The logarithm of a squared envelope, under the window that it came with.

    A few large strikes give a flat spectrum, which buries the rhythm of the many small ones. In the
    logarithm they all count about alike.
    """
    window = _hann(squared.size)
    steady = squared / window
    evened = np.log1p(steady / (np.median(steady[::7]) + np.float32(1e-30)))
    return (evened - evened.mean()) * window


@lru_cache(maxsize=8)
def _hann(count: int) -> Array:
    return np.sin(np.pi * (np.arange(count, dtype=np.float32) + 0.5) / count) ** 2


def envelopes(
    values: Array, sample_rate: float, pieces: Segments, candidates: list[tuple[float, float]], top: float,
    kinds: tuple[bool, ...] = (False, True), progress: Progress = no_progress,
) -> tuple[Array, list[Envelope]]:  # fmt: skip
    """The frequencies up to `top`, and the envelope spectrum of each candidate band that holds any signal.

    `kinds` says whether the bands are taken as they are, whitened, or both.
    """
    step = sample_rate / pieces.length
    kept = int(min(top, sample_rate / 2) / step) + 1
    power, mean = np.zeros((2, len(candidates), kept)), np.zeros((2, len(candidates)))
    widest = max((high - low for low, high in candidates), default=0)
    wide = [number for number, (low, high) in enumerate(candidates) if high - low > _WIDE * widest]
    evened = {number: np.zeros(kept) for number in wide}
    size, everything = values.std() or 1.0, 0.0
    # Under a sine window the squared envelope has Hann's, and no tone leaks far enough to fool the whitening.
    window = np.sin(np.pi * np.arange(pieces.length) / pieces.length) / size
    for done, start in enumerate(pieces.starts):
        piece = values[start : start + pieces.length]
        plain = fft.rfft(((piece - piece.mean()) * window).astype(np.float32), norm="forward")
        everything += float(np.vdot(plain, plain).real)
        for kind in map(int, kinds):
            spectrum = _whitened(plain) if kind else plain
            for number, (low, high) in enumerate(candidates):
                part = spectrum[int(low / step) : int(high / step)]
                count = fft.next_fast_len(max(part.size + kept, 2 * kept), real=True)
                analytic = fft.ifft(part, count, norm="forward")
                squared = analytic.real**2 + analytic.imag**2
                lines = np.abs(fft.rfft(squared, norm="forward")[:kept]).astype(float)
                power[kind, number, 3:] += (2 * lines[3:]) ** 2  # The first bins hold the window itself.
                mean[kind, number] += lines[0] ** 2
                if kind and number in evened:
                    evened[number] += np.abs(fft.rfft(_evened(squared), norm="forward")[:kept]) ** 2
        progress((done + 1) / len(pieces.starts))
    audible = np.sqrt(mean[0] * len(pieces.starts)) > _LEAST_SHARE**2 * everything
    # The window halves the power, and so does leaving out the negative frequencies.
    squares = 4 * size**2 * np.sqrt(mean[0] / len(pieces.starts))
    depths = np.sqrt(power / (mean[..., None] + 1e-300))
    return step * np.arange(kept), [
        Envelope(
            *candidates[number], kind, depths[int(kind), number], float(squares[number]),
            np.sqrt(evened[number]) if kind and number in evened else None,
        )
        for kind in kinds
        for number in np.flatnonzero(audible).tolist()
    ]  # fmt: skip
