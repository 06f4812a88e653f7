"""Whether neighbouring frequencies swell in unison, which tells strikes from tones that beat.

Two tones beat at their distance, so a sound bearing's form errors show every fault's rate in an envelope. But
each pair of them swells at a moment of its own. A strike reaches all frequencies at once.
"""

import numpy as np
from scipy import ndimage

from tribodyn.base.arrays import Array
from tribodyn.diagnosis.envelope import PADDING, padded_spectra, segments
from tribodyn.diagnosis.families import HARMONICS
from tribodyn.io.recordings.read import Recording

_PERIODS = 60  #: in a piece. Over more, slip moves the last harmonic out of its bin.
_FEWEST_PERIODS = 2  #: With fewer, the piece's own start and end pass for a swell.
_FEWEST_CELLS, _LEVELS = 5, 5  #: of a band; and how often the range is halved
#: Levelling leaves a lone tone this many times its surroundings' power, and does not raise what has less
#: than the second share of the range's mean power.
_TALLEST, _FAINTEST = 30, 1e-3
_BETWEEN = 0.7  #: of the way to the next harmonic. Halfway lies a ball whose two strikes differ.
_FILLED = 0.01  #: A band counts if levelling has left its phasors this share of noise's power.
_TOP = 0.96  #: of the range, where a filter against aliasing has closed


def unison(recording: Recording, rates: dict[str, float], lowest: float) -> dict[str, float]:
    """For each rate (Hz), by how many standard errors the swells above `lowest` add up in step.

    The levelled spectrum is cut into cells of one rate's width, and each cell's envelope has a phasor at each
    harmonic. With random phases their powers add, as they do for noise. In step, their amplitudes do.
    """
    assert recording.sample_rate
    values, middle = recording.values, float(np.median(list(rates.values())))
    pieces = segments(values.size, recording.sample_rate, middle / _PERIODS, recording.breaks)
    spectra, step, averages = padded_spectra(values, recording.sample_rate, pieces)
    levelled = _levelled(spectra, max(round(middle / step), 1), int(lowest / step))
    return {name: _score(levelled, rate / step, averages) for name, rate in rates.items()}


def _levelled(spectra: Array, width: int, first: int) -> Array:
    """The bins from the `first` on, over their level across about `width` bins."""
    power = (np.abs(spectra) ** 2).mean(axis=0, dtype=float)
    near = np.log(np.maximum(ndimage.uniform_filter1d(power, width), 0) + 1e-30)
    level = np.maximum(np.exp(ndimage.uniform_filter1d(near, 2 * width)), power / _TALLEST)
    level += _FAINTEST * power[first:].mean()
    return (spectra / np.sqrt(level).astype(np.float32))[:, first : int(_TOP * power.size)]


def _score(levelled: Array, rate: float, averages: float) -> float:
    """The rate is in bins."""
    if rate < _FEWEST_PERIODS * PADDING:
        return 0.0
    width = round(rate)
    count = levelled.shape[1] // width
    own = levelled[:, : count * width].conj().reshape(len(levelled), count, width)
    shifts = np.rint(rate * np.add.outer(np.arange(HARMONICS + 1), [_BETWEEN, 1]).ravel()[:-1]).astype(int)
    shifted = np.pad(levelled, ((0, 0), (0, shifts[-1])))
    phasors = np.array(
        [(shifted[:, at : at + count * width].reshape(own.shape) * own).sum(-1) for at in shifts]
    )
    best = 0.0
    for level in range(_LEVELS):
        if (size := count >> level) < _FEWEST_CELLS and level:
            break
        for start in np.linspace(0, count - size, 2 ** (level + 1) - 1).astype(int):
            band = phasors[..., start : start + size]
            if np.mean(np.abs(band) ** 2) < _FILLED * width:
                continue
            # Even rows lie between the harmonics, and odd ones on them.
            apart = (np.abs(band) ** 2).sum(axis=-1).mean(axis=-1, dtype=float)
            together = (np.abs(band.sum(axis=-1)) ** 2).mean(axis=-1, dtype=float)
            noise = np.minimum(np.minimum(apart[:-1:2], apart[2::2]), apart[1::2])
            beside = np.maximum((together[:-1:2] + together[2::2]) / 2, noise)
            # What noise and stray shocks add averages out over the pieces, and what tones add does not.
            error = np.sqrt(apart[1::2] ** 2 - noise**2 + beside**2 / averages) + 1e-30
            scores = (together[1::2] - apart[1::2] - (beside - noise)) / error
            best = max(best, float(scores.sum()) / HARMONICS**0.5)
    return best
