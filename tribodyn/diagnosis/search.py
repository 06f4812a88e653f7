"""The spectra of one signal that are searched for faults."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

from tribodyn.base.arrays import Array, Progress
from tribodyn.diagnosis import envelope
from tribodyn.diagnosis.families import HARMONICS, Spectra
from tribodyn.diagnosis.lines import Lines
from tribodyn.diagnosis.rates import SLIP, Rates
from tribodyn.diagnosis.shaft import Shaft, find_shaft
from tribodyn.io.recordings.read import Recording

_BRIEF_TURNS = 7  #: A piece with fewer does not part a fault's lines from the shaft's.
_BRIEF_LEVELS = 4  #: of bands. In so brief a piece, narrower ones hold too few values to show a period.
#: Spectra resolve this share of the slowest passing rate. Any finer, and slip smears the lines.
_RESOLUTION = 0.003


class Search(NamedTuple):
    recording: Recording
    rates: Rates
    mains: list[float]
    pieces: envelope.Segments | None  #: None for a spectrum
    frequency: Array
    amplitudes: Array  #: of the raw spectrum
    raw: Lines
    bands: list[envelope.Envelope]  #: empty for a spectrum, or where nothing rings
    spectra: Spectra  #: the bands' envelope spectra, or else the given spectrum
    shown: Shaft  #: as the record shows it
    brief: bool  #: the record is of snapshots
    slow: bool  #: the bands lie among the lowest harmonics

    @property
    def shaft(self) -> Shaft:
        """Snapshots tell its speed less exactly than it is stated."""
        return Shaft(self.rates.shaft, False, self.shown.rival) if self.brief else self.shown

    @property
    def lowest_ringing(self) -> float:
        return min((each.low for each in self.bands), default=0.0)

    def indicators(self) -> Array:
        """By fault and band, the rms of the ringing that its strikes explain, or a spectrum's amplitude."""
        reach = SLIP + self.rates.tolerance * (not self.shaft.measured)
        faults = self.rates.at(self.shaft.frequency).faults.values()
        levels = np.array([self.spectra.levels((1 - reach) * rate, (1 + reach) * rate) for rate in faults])
        if not self.bands:
            return levels
        # Sharp strikes alone modulate a band to a depth of 2.
        return np.sqrt(levels / 2 * [band.power * (not band.whitened) for band in self.bands])


def raw_spectrum(values: Array, rate: float, rates: Rates) -> xr.DataArray:
    _, frequency, amplitudes = _averaged(values, rate, rates)
    return xr.DataArray(amplitudes, {"frequency": frequency})


def _averaged(
    values: Array, rate: float, rates: Rates, breaks: Sequence[int] = ()
) -> tuple[envelope.Segments, Array, Array]:
    """A record's pieces, and the frequencies and amplitudes of their averaged spectrum."""
    pieces = envelope.segments(values.size, rate, _RESOLUTION * rates.slowest_passing, breaks)
    return pieces, np.fft.rfftfreq(pieces.length, 1 / rate), envelope.averaged_spectrum(values, pieces)


def search(recording: Recording, rates: Rates, mains: list[float], progress: Progress, slow: bool) -> Search:
    values, rate = recording.values, recording.sample_rate
    bands: list[envelope.Envelope] = []
    if rate is None:
        assert recording.frequency is not None
        pieces, frequency, amplitudes, averages, brief = None, recording.frequency, values, 1.0, False
    else:
        pieces, frequency, amplitudes = _averaged(values, rate, rates, recording.breaks)
        averages = pieces.averages
        brief = pieces.length / rate * rates.shaft < _BRIEF_TURNS
        edges = (envelope.slow_bands if slow else envelope.ringing_bands)(rate, rates)
        if brief and not slow:
            edges = envelope.ringing_bands(rate, rates, _BRIEF_LEVELS)
        top = (HARMONICS + 0.5) * rates.fastest
        axis, bands = envelope.envelopes(values, rate, pieces, edges, top, progress=progress, brief=brief)
    raw = Lines(frequency, amplitudes, rates.fastest, averages)
    if bands:
        depths = np.array([each.depth for each in bands])
        evened = {row: each.evened for row, each in enumerate(bands) if each.evened is not None}
        whitened = np.array([each.whitened for each in bands])
        spectra = Spectra(axis, depths, whitened, rates.shaft, averages, evened)
        plainest = np.argsort(-spectra.at(spectra.ratio, rates.shaft, wander=0.1))[:4]
        envelopes = [Lines(axis, depths[row], rates.fastest, averages) for row in plainest]
    else:  # A time record in which nothing rings has no faults to find.
        spectra = Spectra(frequency, amplitudes[None] * (rate is None), None, rates.fastest / 2, averages)
        envelopes = []
    shown = find_shaft(raw, envelopes, rates, mains)
    if not brief:  # A snapshot's bins are too wide to tell a knock's rate from a fault's.
        spectra.drop_knocked(shown.frequency)
    return Search(
        recording, rates, mains, pieces, frequency, amplitudes, raw, bands, spectra, shown, brief, slow
    )
