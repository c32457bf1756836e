"""Runs a dsp-packing layer on a ZCU104 under PYNQ.

Keep this file beside layer.json, the bitstream and its .hwh:

    from dsppack_driver import Layer
    y = Layer().run(x)

or: python3 dsppack_driver.py x.npy y.npy
"""

from __future__ import annotations

import importlib
import json
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Stream:
    """How the values of a frame lie in the beats of a stream."""

    shape: list[int]
    type: str
    field_bits: int
    values_per_beat: int
    beat_bytes: int
    least: int
    greatest: int

    @property
    def beats(self) -> int:
        return -(-math.prod(self.shape) // self.values_per_beat)

    @property
    def frame_bytes(self) -> int:
        return self.beats * self.beat_bytes

    def pack(self, frame: NDArray[np.int64]) -> NDArray[np.uint8]:
        """The bytes of a frame whose values are in stream order."""
        values = np.zeros(self.beats * self.values_per_beat, "<i8")
        values[: frame.size] = frame.ravel()
        octets = values.view(np.uint8).reshape(-1, 8)
        fields = np.unpackbits(octets, axis=1, count=self.field_bits, bitorder="little")
        beats = np.packbits(fields.reshape(self.beats, -1), axis=1, bitorder="little")
        return np.pad(beats, ((0, 0), (0, self.beat_bytes - beats.shape[1]))).ravel()

    def unpack(self, data: NDArray[np.uint8]) -> NDArray[np.int64]:
        """The inverse of pack."""
        used = self.values_per_beat * self.field_bits
        beats = data.reshape(self.beats, self.beat_bytes)
        bits = np.unpackbits(beats, axis=1, count=used, bitorder="little")
        octets = np.packbits(bits.reshape(-1, self.field_bits), axis=1, bitorder="little")
        values = np.pad(octets, ((0, 0), (0, 8 - octets.shape[1]))).view("<i8").ravel()
        if self.least < 0:
            values = values << (64 - self.field_bits) >> (64 - self.field_bits)
        return np.asarray(values[: math.prod(self.shape)], np.int64).reshape(self.shape)


class Layer:
    """The layer on the board. Making one loads the bitstream."""

    def __init__(self, folder: str | Path | None = None, timeout: float = 10.0) -> None:
        """`folder` holds layer.json; `timeout` is the seconds that one frame may take."""
        self._folder = Path(__file__).parent if folder is None else Path(folder)
        description = json.loads((self._folder / "layer.json").read_text())
        self.input = Stream(**description["input"])
        self.output = Stream(**description["output"])
        self.timeout = timeout
        self._weights = Stream(**description["weights"]) if description["weights"] else None
        self._channels_first: bool = description["channels_first"]
        self._pynq = importlib.import_module("pynq")
        self._overlay = self._pynq.Overlay(str(self._folder / description["bitstream"]))
        self._sent = self._pynq.allocate((self.input.frame_bytes,), np.uint8)
        self._received = self._pynq.allocate((self.output.frame_bytes,), np.uint8)
        self._stuck = False

    def run(self, tensor: ArrayLike) -> NDArray[np.int64]:
        """The layer's output, in the shapes that `dsppack simulate` takes and gives."""
        values = np.asarray(tensor)
        shape = self._result_shape(list(values.shape))
        wrong = (values != np.floor(values)) | (values < self.input.least) | (values > self.input.greatest)
        if wrong.any():
            index = tuple(int(k) for k in np.argwhere(wrong)[0])
            raise ValueError(f"the value {values[index]} at index {index} is no {self.input.type}")
        frames = values.astype(np.int64).reshape(-1, *self._arranged(self.input.shape))
        outputs = []
        for frame in np.moveaxis(frames, 1, -1) if self._channels_first else frames:
            self._sent[:] = self.input.pack(frame)
            dma = self._overlay.dma
            # Both start before either is waited for, or back-pressure would stop the first.
            self._transfer([(dma.recvchannel, self._received), (dma.sendchannel, self._sent)])
            if dma.recvchannel.transferred != self.output.frame_bytes:
                self._stuck = True
                raise RuntimeError(f"{dma.recvchannel.transferred} bytes came back, not {self.output.frame_bytes}")
            output = self.output.unpack(np.asarray(self._received))
            outputs.append(np.moveaxis(output, -1, 0) if self._channels_first else output)
        return np.stack(outputs).reshape(shape)

    def load_weights(self, words: bytes) -> None:
        """Sends a reloadable layer the bytes that `dsppack weights` wrote."""
        if self._weights is None:
            raise ValueError("the layer was not exported with reloadable = true")
        if len(words) != self._weights.frame_bytes:
            raise ValueError(f"a load has {self._weights.frame_bytes} bytes, not {len(words)}")
        buffer = self._pynq.allocate((len(words),), np.uint8)
        buffer[:] = np.frombuffer(words, np.uint8)
        self._transfer([(self._overlay.weights_dma.sendchannel, buffer)])

    def _arranged(self, shape: list[int]) -> list[int]:
        return shape[-1:] + shape[:-1] if self._channels_first else shape

    def _result_shape(self, given: list[int]) -> list[int]:
        """The batch axis may be left out, and so may a 1-D or dense layer's axes of 1."""
        for batch in (given[:1], []):
            taken, made = self.input.shape, self.output.shape
            while taken:
                if given == batch + self._arranged(taken) and 0 not in given:
                    return batch + self._arranged(made)
                taken, made = (taken[1:], made[1:]) if taken[0] == made[0] == 1 else ([], [])
        raise ValueError(f"the shape is {given}, and the layer takes N frames of {self._arranged(self.input.shape)}")

    def _transfer(self, jobs: list[tuple[Any, Any]]) -> None:
        if self._stuck:
            raise RuntimeError("an earlier transfer failed: make a new Layer, which loads the bitstream again")
        self._stuck = True
        for channel, buffer in jobs:
            channel.transfer(buffer)
        deadline = time.monotonic() + self.timeout
        for channel, _ in jobs:
            # PYNQ's own wait has no time limit, but it raises the DMA's errors and refreshes the cache.
            while not (channel.idle or channel.error):
                if time.monotonic() > deadline:
                    raise TimeoutError(f"the DMA did not finish in {self.timeout} s")
            channel.wait()
        self._stuck = False


if __name__ == "__main__":
    try:
        source, target = sys.argv[1:]
    except ValueError:
        sys.exit("usage: python3 dsppack_driver.py INPUT.npy OUTPUT.npy")
    np.save(target, Layer().run(np.load(source)))
