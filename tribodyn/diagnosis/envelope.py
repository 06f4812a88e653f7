"""Envelope spectra of a signal in many bands, from which the most telling one is chosen.

A fault strikes the structure, which rings far above the rate of the strikes. The rate shows in the envelope
of the ringing. Each band is taken as it is, and also whitened without its tones, so that a loud one
cannot hide the strikes.
"""

from collections.abc import Sequence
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
#: A snapshot holds few strikes, so only this share at each end is faded, and it is padded to so many lengths.
_FADED, PADDING = 0.1, 2
_MOST_AT_ONCE = 2_000_000  #: samples


class Envelope(NamedTuple):
    """The spectrum of a band's squared envelope, over its mean, which gives depths of modulation."""

    low: float
    high: float
    whitened: bool
    depth: Array
    power: float  #: the band's mean square, before whitening
    evened: Array | None  #: of a wide whitened band, the spectrum of the envelope's logarithm
    kurtosis: float  #: as of a real signal: 3 for noise or a crowd of tones, and more for impacts


class Segments(NamedTuple):
    """Pieces of a record that overlap, and whose spectra are averaged."""

    length: int
    starts: Array
    averages: float = 1.0  #: how many would fit without overlap


def segments(count: int, sample_rate: float, resolution: float, breaks: Sequence[int] = ()) -> Segments:
    """Pieces that give this resolution (Hz), or the whole record if it is shorter than one and a half.

    None spans a break. A stretch that is much shorter than most of the record's is left out.
    """
    edges = np.array([0, *breaks, count])
    sizes = np.sort(np.diff(edges))
    usual = sizes[np.searchsorted(sizes.cumsum(), count / 2)]
    shortest, length = int(sizes[sizes >= 0.7 * usual][0]), int(sample_rate / resolution)
    length = fft.prev_fast_len(shortest if shortest < 1.5 * length else length, real=True)
    overlap, starts = 2 if count < 8 * length else 1, []
    for start, size in zip(edges.tolist(), np.diff(edges).tolist(), strict=False):
        if size >= length:
            pieces = 1 if size < 1.2 * length else int(np.ceil(overlap * (size / length - 1))) + 1
            starts.append(start + np.linspace(0, size - length, pieces).astype(int))
    covered = sum(np.ptp(each) + length for each in starts)
    return Segments(length, np.concatenate(starts), covered / length)


def averaged_spectrum(values: Array, pieces: Segments) -> Array:
    """Peak amplitudes under a Hann window, averaged in power."""
    power = sum(hann_amplitudes(values[start : start + pieces.length]) ** 2 for start in pieces.starts)
    return np.sqrt(power / len(pieces.starts))


def padded_spectra(values: Array, sample_rate: float, pieces: Segments) -> tuple[Array, float, float]:
    """A row for each piece, faded and padded as a snapshot is; the bins' step (Hz); and the rows' averages.

    A long record gives only as many pieces, evenly spread, as can be held in memory at once.
    """
    starts = pieces.starts[:: -(-pieces.starts.size * pieces.length // _MOST_AT_ONCE)]
    rows, length = values[starts[:, None] + np.arange(pieces.length)], PADDING * pieces.length
    rows = ((rows - rows.mean(axis=1, keepdims=True)) / (values.std() or 1.0)).astype(np.float32)
    spectra = fft.rfft(rows * _window(length, True)[: pieces.length], length)
    return spectra, sample_rate / length, min(pieces.averages, starts.size)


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


def _evened(squared: Array, window: Array) -> Array:
    """The logarithm of a squared envelope, under the window that it came with.

    A few large strikes give a flat spectrum, which buries the rhythm of the many small ones. In the
    logarithm they all count about alike.
    """
    inside = window > 0
    steady = squared / np.maximum(window, np.float32(1e-6))
    evened = np.log1p(steady / (np.median(steady[inside][::7]) + np.float32(1e-30)))
    return (evened - evened[inside].mean()) * window


@lru_cache(maxsize=16)
def _window(count: int, brief: bool) -> Array:
    """Under a sine the squared envelope has Hann's window, and no tone's leakage fools the whitening."""
    place = (np.arange(count, dtype=np.float32) + 0.5) / count
    if not brief:
        return np.sin(np.pi * place)
    inside = np.minimum(PADDING * place, 1 - PADDING * place)
    return np.sin(np.pi / 2 * np.clip(inside / _FADED, 0, 1)) ** 2


def envelopes(
    values: Array, sample_rate: float, pieces: Segments, candidates: list[tuple[float, float]], top: float,
    kinds: tuple[bool, ...] = (False, True), progress: Progress = no_progress, brief: bool = False,
) -> tuple[Array, list[Envelope]]:  # fmt: skip
    """The frequencies up to `top`, and the envelope spectrum of each candidate band that holds any signal.

    `kinds` says whether the bands are taken as they are, whitened, or both. `brief` pieces are snapshots.
    """
    length = PADDING * pieces.length if brief else pieces.length
    step = sample_rate / length
    kept = int(min(top, sample_rate / 2) / step) + 1
    power, mean = np.zeros((2, len(candidates), kept)), np.zeros((2, len(candidates)))
    fourth = np.zeros_like(mean)
    widest = max((high - low for low, high in candidates), default=0)
    wide = [number for number, (low, high) in enumerate(candidates) if high - low > _WIDE * widest]
    evened = {number: np.zeros(kept) for number in wide}
    size, everything = values.std() or 1.0, 0.0
    window = _window(length, brief)
    for done, start in enumerate(pieces.starts):
        piece = values[start : start + pieces.length]
        plain = fft.rfft(
            ((piece - piece.mean()) / size).astype(np.float32) * window[: piece.size], length, norm="forward"
        )
        everything += float(np.vdot(plain, plain).real)
        for kind in map(int, kinds):
            spectrum = _whitened(plain) if kind else plain
            for number, (low, high) in enumerate(candidates):
                part = spectrum[int(low / step) : int(high / step)]
                count = fft.next_fast_len(max(part.size + kept, 2 * kept), real=True)
                analytic = fft.ifft(part, count, norm="forward")
                squared = analytic.real**2 + analytic.imag**2
                level, faded = float(squared.mean()), _window(count, brief) ** 2
                lines = np.abs(
                    fft.rfft(squared - level / faded.mean() * faded, norm="forward")[:kept]
                ).astype(float)
                power[kind, number, 3:] += (2 * lines[3:]) ** 2  # The first bins hold changes of the level.
                mean[kind, number] += level**2
                fourth[kind, number] += float(squared @ squared) / count
                if kind and number in evened:
                    evened[number] += np.abs(fft.rfft(_evened(squared, faded), norm="forward")[:kept]) ** 2
        progress((done + 1) / len(pieces.starts))
    audible = np.sqrt(mean[0] * len(pieces.starts)) > _LEAST_SHARE**2 * everything
    # Leaving out the negative frequencies halves the power.
    passed = float(np.mean(window**2))
    squares = 2 / passed * size**2 * np.sqrt(mean[0] / len(pieces.starts))
    depths = np.sqrt(power / (mean[..., None] + 1e-300))
    # A signal's kurtosis is 3 / 2 of its envelope's.
    kurtosis = 1.5 * passed**2 / float(np.mean(window**4)) * fourth / (mean + 1e-300)
    return step * np.arange(kept), [
        Envelope(
            *candidates[number], kind, depths[int(kind), number], float(squares[number]),
            np.sqrt(evened[number]) if kind and number in evened else None,
            float(kurtosis[int(kind), number]),
        )
        for kind in kinds
        for number in np.flatnonzero(audible).tolist()
    ]  # fmt: skip
