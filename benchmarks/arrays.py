"""Arrays of numbers: real ones from packages, and generated ones."""

import io
import wave

import numpy as np

from benchmarks.data import MissingError, from_debian


def real() -> dict[str, np.ndarray]:
    try:
        import nibabel.testing
        import skimage.data
        from matplotlib.cbook import get_sample_data
    except ImportError as error:
        raise MissingError(f"{error.name} (pip install '.[bench]')") from error
    sounds = from_debian("alsa-utils", "Front_*.wav", "Rear_*.wav", "Side_*.wav").values()
    speech = b"".join(wave.open(io.BytesIO(sound)).readframes(-1) for sound in sounds)  # noqa: SIM115
    scan = nibabel.load(nibabel.testing.data_path / "example4d.nii.gz").dataobj.get_unscaled()
    return {
        "speech": np.frombuffer(speech, "<i2"),
        "elevation": get_sample_data("jacksboro_fault_dem.npz")["elevation"],
        "photo: astronaut": skimage.data.astronaut(),
        "photo: coffee": skimage.data.coffee(),
        "photo: cat": skimage.data.chelsea(),
        "fMRI": np.ascontiguousarray(scan.T),
    }


def generated(count: int = 500_000) -> dict[str, np.ndarray]:
    random = np.random.default_rng(0)
    times = 1_700_000_000_000 + np.cumsum(1000 + random.integers(-20, 21, count))
    x, y = np.meshgrid(np.linspace(0, 9, 1000), np.linspace(0, 5, count // 1000))
    records = np.zeros(count // 2, "<i8, <f4, <u2, u1")
    records["f0"], records["f1"] = (
        times[: count // 2],
        20 + random.normal(0, 0.01, count // 2).cumsum(),
    )
    records["f2"], records["f3"] = (
        random.integers(0, 600, count // 2),
        random.random(count // 2) < 0.02,
    )
    return {
        "timestamps": times,
        "sorted ids": np.sort(random.choice(40 * count, count, replace=False)).astype("<u4"),
        "a smooth field": (280 + 15 * np.sin(x) * np.cos(y) + 3 * np.sin(x * y / 3)).astype("<f4"),
        "records": records,
        "99% zeros": (random.normal(size=2 * count) * (random.random(2 * count) < 0.01) + 0).astype(
            "<f4"
        ),
    }


def record_size(array: np.ndarray) -> int:
    """What a peer is told. A last axis of up to four is channels."""
    return array.itemsize * (array.shape[-1] if array.ndim > 1 and array.shape[-1] <= 4 else 1)
