"""Trains a spiking classifier of handwritten digits, and runs its test images through the hardware.

    python examples/digits.py --dsppack target/release/dsppack

It needs numpy and scikit-learn. The images are the copy that scikit-learn ships of the test set of "Optical
Recognition of Handwritten Digits", by E. Alpaydin and C. Kaynak, from the UCI Machine Learning Repository.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.datasets import load_digits  # type: ignore[import-untyped]
from sklearn.model_selection import train_test_split  # type: ignore[import-untyped]

Ints = NDArray[np.int64]

CLASSES = 10
BRIGHTEST = 16
STEPS = 32
THRESHOLD = 64
LEAK_SHIFT = 4
LOWEST, HIGHEST = -8, 7
DSPS = 8


def encode(images: Ints) -> Ints:
    """[images, steps, pixels]: each pixel spikes at even intervals, at a rate set by its brightness."""
    phases = np.arange(images.shape[1]) * 7 % BRIGHTEST
    charge = np.arange(STEPS + 1)[:, None] * images[:, None, :] + phases
    return np.diff(charge // BRIGHTEST, axis=1).astype(np.int64)


def fire(weights: Ints, spikes: Ints) -> Ints:
    """The layer in plain integers: [images, steps, neurons]."""
    sums = spikes @ weights.T
    potentials = np.zeros_like(sums[:, 0])
    fired = np.zeros_like(sums)
    for step in range(STEPS):
        potentials += sums[:, step] - (potentials >> LEAK_SHIFT)
        fired[:, step] = potentials >= THRESHOLD
        potentials -= THRESHOLD * fired[:, step]
    return fired


def train(images: Ints, labels: Ints) -> Ints:
    """4-bit weights. The loss is the cross-entropy of the layer's own spike counts.

    Neither rounding nor spiking has a gradient, so a count is taken to grow in step with its neuron's input.
    """
    rng = np.random.default_rng(0)
    spikes, rates, targets = encode(images), images / BRIGHTEST, np.eye(CLASSES)[labels]
    weights = np.ones((CLASSES, images.shape[1]))
    for pace in np.linspace(12, 0, 600, endpoint=False):
        batch = rng.choice(len(images), 64, replace=False)
        counts = fire(np.rint(weights).astype(np.int64), spikes[batch]).sum(axis=1)
        odds = np.exp(0.7 * counts)
        error = odds / odds.sum(axis=1, keepdims=True) - targets[batch]
        weights -= pace * error.T @ rates[batch] / len(batch)
        weights = weights.clip(LOWEST, HIGHEST)
    return np.rint(weights).astype(np.int64)


def simulate(dsppack: str, folder: Path, correction: str) -> Ints:
    """The hardware's spikes for the folder's `weights.npy` and `spikes.npy`."""
    design, output = folder / f"{correction}.toml", folder / f"{correction}.npy"
    design.write_text(
        f'kind = "snn"\nw = "s4"\nweights = "weights.npy"\nsteps = {STEPS}\n'
        f"threshold = {THRESHOLD}\nleak_shift = {LEAK_SHIFT}\n"
        f'dsps = {DSPS}\ncorrection = "{correction}"\n'
    )
    files = ["--input", str(folder / "spikes.npy"), "--output", str(output)]
    command = [dsppack, "simulate", str(design), *files]
    if subprocess.run(command, check=False, stdout=subprocess.DEVNULL).returncode:
        sys.exit(f"dsppack simulate failed on {design}")
    return np.asarray(np.load(output), dtype=np.int64)


def score(fired: Ints, software: Ints, labels: Ints) -> dict[str, float]:
    """The neuron that spikes most names the digit; of several, the lowest."""
    return {
        "accuracy": float(np.mean(fired.sum(axis=1).argmax(axis=1) == labels)),
        "spikes": int(fired.sum()),
        "wrong_spikes": int(np.sum(fired != software)),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--dsppack", default="dsppack", help="the dsppack program")
    parser.add_argument("--out", type=Path, help="keep the designs and tensors here")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    args = parser.parse_args()
    if shutil.which(args.dsppack) is None:
        parser.error(f"cannot run {args.dsppack}: give its path with --dsppack")

    images, labels = load_digits(return_X_y=True)
    train_images, test_images, train_labels, test_labels = train_test_split(
        images.astype(np.int64), labels, test_size=0.25, random_state=0, stratify=labels
    )
    weights, spikes = train(train_images, train_labels), encode(test_images)
    runs = {"software": fire(weights, spikes)}
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.out or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        np.save(folder / "weights.npy", weights)
        np.save(folder / "spikes.npy", spikes.astype(np.uint8))
        for correction in ["exact", "none"]:
            runs[correction] = simulate(args.dsppack, folder, correction)

    scores = {name: score(run, runs["software"], test_labels) for name, run in runs.items()}
    if args.json:
        print(json.dumps({"images": len(spikes), **scores}))
    else:
        print(f"{len(spikes)} test images     accuracy  spikes  unlike the software")
        titles = ["software", "exact packing", "crossing carries"]
        for title, row in zip(titles, scores.values(), strict=True):
            figures = f"{row['accuracy']:8.1%} {row['spikes']:7} {row['wrong_spikes']:20}"
            print(f"{title:19} {figures}")
    if scores["exact"]["wrong_spikes"]:
        sys.exit("the exact layer's spikes differ from the software's")


if __name__ == "__main__":
    main()
