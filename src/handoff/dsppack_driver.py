"""Runs a dsp-packing layer or network under PYNQ.

Keep this file beside layer.json, the bitstream and its .hwh. After `sudo -i`:

    from dsppack_driver import Layer
    y = Layer().run(x)

or: python3 dsppack_driver.py x.npy y.npy [--labels labels.npy]

Several inputs or outputs are a dict, or an .npz file, under the model's names for them.
"""

from __future__ import annotations

import argparse
import importlib
import importlib.util
import json
import math
import os
import sys
import time
import warnings
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# A batch's frames follow each other without a gap. It has at most this many, in buffers of at most this many bytes.
BATCH_FRAMES = 64
BATCH_BYTES = 1 << 25

# A clock this near to the timed one counts as that clock.
CLOCK_TOLERANCE = 0.002

# The DMA's status registers, and the causes that their bits give.
SEND_STATUS = 0x04
RECEIVE_STATUS = 0x34
DMA_ERRORS = {
    1 << 4: "an internal error: a frame is longer than its buffer, so is this the bitstream of this layer.json?",
    1 << 5: "a slave error: the memory refused an access, so load the bitstream again, or restart the board",
    1 << 6: "a decode error: the buffer lies at an address that the block design does not map",
}

INT32_MAX = 2**31 - 1

ROOT_ADVICE = (
    "PYNQ needs root, its own Python and XILINX_XRT, which the scripts in /etc/profile.d set up. "
    "Plain `sudo` does not read them: run `sudo -i` first, or use the board's Jupyter"
)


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


def refuse(values: NDArray[Any], wrong: NDArray[np.bool_], rule: str) -> None:
    """Names the first of the values that is wrong."""
    if wrong.any():
        index = tuple(int(k) for k in np.argwhere(wrong)[0])
        raise ValueError(f"the value {values[index]} at index {index} is not a valid {rule}")


def is_outside(values: NDArray[Any], least: int, greatest: int) -> NDArray[np.bool_]:
    """Which values are not whole numbers in this range."""
    return np.asarray((values != np.floor(values)) | (values < least) | (values > greatest))


class LayerTensors:
    """A single layer's tensors: codes, in the shapes that `dsppack simulate` takes and gives."""

    def __init__(self, taken: Stream, made: Stream, channels_first: bool) -> None:
        self._taken = taken
        self._made = made
        self._channels_first = channels_first
        # Its one input and its one output have no names, and these stand for them.
        self.inputs = {"input": self}
        self.outputs = {"output": self}

    def result_shapes(self, shapes: list[list[int]]) -> list[list[int]]:
        """The batch axis may be left out, and so may a 1-D or dense layer's axes of 1."""
        [given] = shapes
        taken = self._taken.shape
        made = self._made.shape
        spare_axes = 0
        while spare_axes < len(taken) - 1 and taken[spare_axes] == made[spare_axes] == 1:
            spare_axes += 1
        for batch in (given[:1], []):
            for dropped in range(spare_axes + 1):
                if given == batch + self._arranged(taken[dropped:]) and 0 not in given:
                    return [batch + self._arranged(made[dropped:])]
        raise ValueError(f"the shape is {given}, and the layer takes N frames of {self._arranged(taken)}")

    def frames(self, values: NDArray[Any]) -> NDArray[Any]:
        """Checks the values, and puts one frame at each index of the first axis."""
        refuse(values, is_outside(values, self._taken.least, self._taken.greatest), self._taken.type)
        return values.reshape(-1, *self._arranged(self._taken.shape))

    def codes(self, frame: NDArray[Any]) -> NDArray[np.int64]:
        return (np.moveaxis(frame, 0, -1) if self._channels_first else frame).astype(np.int64)

    def values(self, codes: NDArray[np.int64]) -> NDArray[Any]:
        return np.moveaxis(codes, -1, 0) if self._channels_first else codes

    def _arranged(self, shape: list[int]) -> list[int]:
        return shape[-1:] + shape[:-1] if self._channels_first else shape


def rounded(values: NDArray[np.float64], rounding: str) -> NDArray[np.float64]:
    whole = np.trunc(values)
    rest = np.abs(values - whole)
    goes_away_from_zero = {
        "half_even": np.rint(values) != whole,
        "half_away": rest >= 0.5,
        "half_toward_zero": rest > 0.5,
        "floor": (rest > 0) & (values < 0),
        "ceil": (rest > 0) & (values > 0),
        "away": rest > 0,
        "toward_zero": False,
    }[rounding]
    return np.asarray(np.where(goes_away_from_zero, whole + np.sign(values), whole))


def apply_step(step: dict[str, Any], values: NDArray[np.float64]) -> NDArray[np.float64]:
    """One step of a model's work on the host. The last axis has the channels."""
    [(operation, operand)] = step.items()
    if operation == "round":
        return rounded(values, operand)
    if operation == "count":
        counts = [
            np.searchsorted(np.sort(operand[channel % len(operand)]), values[..., channel], side="right")
            for channel in range(values.shape[-1])
        ]
        return np.stack(counts, axis=-1).astype(np.float64)
    functions: dict[str, Any] = {
        "add": np.add,
        "multiply": np.multiply,
        "divide": np.divide,
        "at_least": np.maximum,
        "at_most": np.minimum,
    }
    return np.asarray(functions[operation](values, np.array(operand)))


def q0(real: float) -> int:
    """A constant in gemmlowp's fixed point, with 31 bits behind the point."""
    return round(real * 2**31)


def times(one: Any, other: Any) -> Any:
    return (one * other + (1 << 30)) >> 31


def shifted(value: Any, bits: Any) -> Any:
    """value / 2^bits. Ties go away from zero."""
    return np.sign(value) * ((np.abs(value) + (1 << bits >> 1)) >> bits)


def headroom(value: Any) -> Any:
    """How often a positive value can be doubled in 32 signed bits."""
    return 31 - np.frexp(value)[1].astype(np.int64)


def one_over_one_plus(x: Any) -> Any:
    half_divisor = (x + 2**31) // 2
    estimate = q0(48 / 17 / 4) + times(half_divisor, q0(-32 / 17 / 4))
    for _ in range(3):
        estimate += 4 * times(estimate, q0(0.25) - times(half_divisor, estimate))
    return np.minimum(2 * estimate, INT32_MAX)


def log_of_sum(total: Any) -> Any:
    """From 19 bits behind the point to 26."""
    root = 2**0.25
    own_room = headroom(total)
    other_room = headroom(times(total, q0(0.5**0.5)))
    r = np.minimum(2 * times(total << own_room, q0(0.5**0.5)), total << other_room).clip(max=INT32_MAX)
    exponent = np.maximum(4 * (12 - own_room) - 3, 4 * (12 - other_room) - 1) << 23
    p = (r + q0(1 / root) + 1) // 2
    q = 2 * (r - q0(1 / root))
    square = times(q, q)
    numerator = times(q, r) + times(times(q, square), q0(11 / 240 * root))
    denominator_less_one = times(p, q0(2 / root - root) + q + times(q0(root / 20), square)) + times(q0(root / 4), q)
    return 2 * (
        times(exponent, q0(math.log(2))) + times(shifted(numerator, 6), one_over_one_plus(denominator_less_one))
    )


def softmax_rows(kernel: dict[str, Any], logits: NDArray[np.float64]) -> Any:
    """A softmax along the second axis, in the arithmetic of the model's runtime."""
    [(kind, own)] = kernel.items()
    greatest = logits.max(axis=1, keepdims=True)

    def looked_up(table: str, past_its_end: int) -> Any:
        entries = np.rint((greatest - logits) / own["step"]).astype(np.int64)
        return np.array([*own[table], past_its_end]).take(entries, mode="clip")

    def summed_in_order(powers: Any) -> Any:
        return powers.cumsum(axis=1)[:, -1:]

    if kind in ("float", "float_log"):
        below = logits.astype(np.float32) - greatest.astype(np.float32)
        powers = np.exp(below * np.float32(own.get("beta", 1)), dtype=np.float64).astype(np.float32)
        total = summed_in_order(powers)
        return powers / total if kind == "float" else below - np.log(total, dtype=np.float64).astype(np.float32)
    powers = looked_up("exponentials", 0)
    if kind == "table":
        powers = powers.astype(np.float32)
        return np.rint(powers * np.float32(own["levels"]) / summed_in_order(powers))
    total = summed_in_order(shifted(powers, 12)).clip(max=INT32_MAX)
    if kind == "fixed_point_log":
        return shifted(-looked_up("distances", INT32_MAX) - log_of_sum(total), 22)
    room = headroom(total)
    return shifted(times(one_over_one_plus((total << room + 1) - 2**31), powers), 34 - room)


def apply_softmax(softmax: dict[str, Any], logits: NDArray[Any], shape: list[int]) -> NDArray[Any]:
    """A model's own output, from any number of frames of logits that each have this shape."""
    rows = logits.astype(np.float64).reshape(-1, softmax["classes"], softmax["stride"])
    values = softmax_rows(softmax["kernel"], rows).astype(np.float64).reshape(-1, 1)
    for step in softmax["postprocessing"]:
        values = apply_step(step, values).astype(np.float32).astype(np.float64)
    batch = logits.shape[: logits.ndim - len(shape)]
    return np.asarray(values.astype(softmax["element"]).reshape(*batch, *softmax["shape"]))


class ModelInput:
    """One input of a network."""

    def __init__(self, taken: Stream, boundary: dict[str, Any]) -> None:
        self._taken = taken
        self._boundary = boundary

    def batch(self, given: list[int]) -> list[int]:
        """The axis along which a tensor of this shape stacks its frames. It may be left out."""
        frame = self._boundary["layout"]["shape"]
        for batch in (given[:1], []):
            if given == batch + frame and 0 not in given:
                return batch
        raise ValueError(
            f"the shape of {self._boundary['tensor']} is {given}, and the network takes N frames of {frame}"
        )

    def frames(self, values: NDArray[Any]) -> NDArray[Any]:
        """Checks the values, and puts one frame at each index of the first axis."""
        element = np.dtype(self._boundary["element"])
        if element.kind == "f":
            refuse(values, np.isnan(values), "number")
        else:
            limits = np.iinfo(element)
            refuse(values, is_outside(values, limits.min, limits.max), f"{element}, which the model takes")
        return values.reshape(-1, *self._boundary["layout"]["view"])

    def codes(self, frame: NDArray[Any]) -> NDArray[np.int64]:
        """Each step's result is rounded to the type that the model's runtime holds it in."""
        element = np.dtype(self._boundary["element"])
        held = element if element.kind == "f" else np.dtype(np.float32)
        ordered = frame.transpose(self._boundary["layout"]["axes"]).reshape(self._taken.shape)
        with np.errstate(over="ignore", invalid="ignore"):
            values = ordered.astype(element).astype(np.float64)
            for step in self._boundary["preprocessing"]:
                values = apply_step(step, values).astype(held).astype(np.float64)
        least, greatest = self._boundary["codes"]
        return np.asarray(values.clip(least, greatest)).astype(np.int64)


class ModelOutput:
    """One output of a network."""

    def __init__(self, boundary: dict[str, Any]) -> None:
        self._boundary = boundary
        self.shape: list[int] = boundary["layout"]["shape"]
        self.softmax: dict[str, Any] | None = boundary.get("softmax")

    def threshold(self) -> float:
        """What a single score exceeds for class 1: a half if it stands for a probability, and otherwise 0."""
        own = {key: self._boundary[key][0] for key in ("scale", "offset")}
        real = own
        if quantisation := self._boundary["quantisation"]:
            real = {
                "scale": quantisation["scale"][0],
                "offset": -quantisation["scale"][0] * quantisation["zero_point"][0],
            }
        is_probability = all(-0.1 <= real["scale"] * code + real["offset"] <= 1.1 for code in self._boundary["codes"])
        return float((0.5 * is_probability - real["offset"]) / real["scale"] * own["scale"] + own["offset"])

    def values(self, codes: NDArray[np.int64]) -> NDArray[Any]:
        element = np.dtype(self._boundary["element"])
        layout = self._boundary["layout"]
        own = codes * np.array(self._boundary["scale"]) + np.array(self._boundary["offset"])
        in_stream_order = own.astype(element).reshape([layout["view"][axis] for axis in layout["axes"]])
        return np.asarray(in_stream_order.transpose(np.argsort(layout["axes"]))).reshape(self.shape)


class ModelTensors:
    """A network's tensors: the model's own, by its names, in the types and layouts that its runtime uses."""

    def __init__(self, taken: list[Stream], model: dict[str, Any]) -> None:
        self.inputs = {own["tensor"]: ModelInput(taken[number], own) for number, own in enumerate(model["inputs"])}
        self.outputs = {own["tensor"]: ModelOutput(own) for own in model["outputs"]}

    def result_shapes(self, shapes: list[list[int]]) -> list[list[int]]:
        batches = [own.batch(shapes[number]) for number, own in enumerate(self.inputs.values())]
        if any(batch != batches[0] for batch in batches):
            raise ValueError(f"the inputs have the shapes {shapes}: give each the same number of frames")
        return [batches[0] + output.shape for output in self.outputs.values()]

    def is_stacked(self, first_input: NDArray[Any]) -> bool:
        """Whether the tensors have an axis of frames."""
        return bool(next(iter(self.inputs.values())).batch(list(first_input.shape)))

    def finished(self, logits: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
        """The model's own outputs, behind any final softmax."""
        results = {}
        for name, output in self.outputs.items():
            if output.softmax is None:
                results[name] = logits[name]
            else:
                results[output.softmax["tensor"]] = apply_softmax(output.softmax, logits[name], output.shape)
        return results


def in_order(given: ArrayLike | Mapping[str, ArrayLike], names: list[str]) -> list[NDArray[Any]]:
    """The tensor for each of the inputs with these names. An only input needs no name."""
    tensors = given if isinstance(given, Mapping) else dict.fromkeys(names[:1], given)
    if any(name not in tensors for name in names):
        raise ValueError(f"the network takes a dict or an .npz file with the tensors {names}")
    return [np.asarray(tensors[name]) for name in names]


class Tail:
    """The rest of a model, in onnxruntime or in LiteRT's reference kernels. It takes one frame at a time."""

    def __init__(self, path: Path) -> None:
        self._session: Any = None
        self._interpreter: Any = None
        if path.suffix == ".onnx":
            self._session = importlib.import_module("onnxruntime").InferenceSession(str(path))
            self.names: list[str] = [output.name for output in self._session.get_outputs()]
        else:
            package = "ai_edge_litert" if importlib.util.find_spec("ai_edge_litert") else "tflite_runtime"
            runtime = importlib.import_module(f"{package}.interpreter")
            kernels = runtime.OpResolverType.BUILTIN_REF
            self._interpreter = runtime.Interpreter(str(path), experimental_op_resolver_type=kernels)
            self._interpreter.allocate_tensors()
            self.names = [output["name"] for output in self._interpreter.get_output_details()]

    def run(self, tensors: Mapping[str, NDArray[Any]], batch: list[int]) -> dict[str, NDArray[Any]]:
        """The model's outputs for the network's. Frames are stacked along `batch`, which is empty for only one."""
        rows = {name: tensor.reshape(math.prod(batch), -1) for name, tensor in tensors.items()}
        frames = [self._run_frame({name: own[at] for name, own in rows.items()}) for at in range(math.prod(batch))]
        results = {}
        for number, name in enumerate(self.names):
            shape = frames[0][number].shape
            own_shape = shape[1:] if shape[:1] == (1,) else shape
            results[name] = np.stack([frame[number] for frame in frames]).reshape([*batch, *own_shape])
        return results

    def _run_frame(self, frame: dict[str, NDArray[Any]]) -> list[NDArray[Any]]:
        if self._session is not None:
            feeds = {own.name: frame[own.name].reshape(own.shape) for own in self._session.get_inputs()}
            return list(self._session.run(None, feeds))
        for own in self._interpreter.get_input_details():
            self._interpreter.set_tensor(own["index"], frame[own["name"]].reshape(own["shape"]))
        self._interpreter.invoke()
        return [self._interpreter.get_tensor(own["index"]) for own in self._interpreter.get_output_details()]


def load_tail(path: Path) -> Tail | None:
    """The tail, if its runtime is installed."""
    try:
        return Tail(path)
    except ImportError as error:
        warnings.warn(f"cannot run {path.name} ({error}), so the results are that model's inputs", stacklevel=3)
        return None


class Queue:
    """Buffers that one channel of a DMA moves, one after another."""

    def __init__(self, dma: Any, receives: bool, buffers: list[Any]) -> None:
        self._dma = dma
        self._receives = receives
        self._channel = dma.recvchannel if receives else dma.sendchannel
        self._waiting = list(buffers)
        self._moving: Any = None

    @property
    def done(self) -> bool:
        return self._moving is None and not self._waiting

    def advance(self) -> bool:
        """Ends the transfer that is complete, and starts the next. Returns whether either happened."""
        if self._channel.error:
            raise RuntimeError(f"the DMA stopped {'receiving' if self._receives else 'sending'} with {self._cause()}")
        if self.done or (self._moving is not None and not self._channel.idle):
            return False
        if self._moving is not None:
            # PYNQ's own wait has no time limit, so it comes only now. It refreshes the cache.
            self._channel.wait()
            if self._receives and self._channel.transferred != self._moving.nbytes:
                raise RuntimeError(f"{self._channel.transferred} bytes came back, not {self._moving.nbytes}")
        self._moving = self._waiting.pop(0) if self._waiting else None
        if self._moving is not None:
            self._channel.transfer(self._moving)
        return True

    def _cause(self) -> str:
        """An error halts the channel, and PYNQ then says only that it is not started."""
        status = self._dma.mmio.read(RECEIVE_STATUS if self._receives else SEND_STATUS)
        causes = [cause for bit, cause in DMA_ERRORS.items() if status & bit]
        return f"{'; and '.join(causes)} (status {status:#x})"


def load_overlay(bitstream: Path) -> tuple[Any, Any]:
    """The pynq package, and the overlay that it has loaded."""
    try:
        pynq = importlib.import_module("pynq")
    except ImportError as error:
        raise RuntimeError(f"cannot import pynq ({error}). {ROOT_ADVICE}") from error
    try:
        return pynq, pynq.Overlay(str(bitstream))
    except (OSError, RuntimeError) as error:
        is_set_up = os.geteuid() == 0 and "XILINX_XRT" in os.environ
        if is_set_up or not bitstream.exists():
            raise
        raise RuntimeError(f"cannot load {bitstream.name} ({error}). {ROOT_ADVICE}") from error


def settle_clock(pynq: Any, timed_mhz: float) -> float | None:
    """The fabric's real clock, slowed down if it is above the one that Vivado timed.

    PYNQ sets only the clock's divisors. The PLL before them is as the board's boot image left it.
    """
    try:
        clocks = pynq.Clocks
        found = float(clocks.fclk0_mhz)
    except (AttributeError, OSError, RuntimeError) as error:
        warnings.warn(f"cannot read the clock, which must not pass {timed_mhz:.2f} MHz: {error}", stacklevel=3)
        return None
    most = timed_mhz * (1 + CLOCK_TOLERANCE)
    real = found
    # PYNQ takes the nearest rate, which may lie above the request.
    for percent in range(100, 50, -3):
        if real > most:
            clocks.fclk0_mhz = timed_mhz * percent / 100
            real = float(clocks.fclk0_mhz)
    comparison = f"the clock was {found:.2f} MHz, and the design was timed at {timed_mhz:.2f} MHz"
    if real > most:
        raise RuntimeError(f"{comparison}. It cannot be slowed: build again with a lower clock")
    if abs(found / timed_mhz - 1) > CLOCK_TOLERANCE:
        warnings.warn(f"{comparison}: it runs at {real:.2f} MHz", stacklevel=3)
    return real


class Layer:
    """The layer or the network on the board. Making one loads the bitstream."""

    def __init__(self, folder: str | Path | None = None, timeout: float = 10.0) -> None:
        """`folder` holds layer.json; `timeout` is the seconds that one frame may take."""
        folder = Path(__file__).parent if folder is None else Path(folder)
        description = json.loads((folder / "layer.json").read_text())
        self.inputs = [Stream(**stream) for stream in description["inputs"]]
        self.outputs = [Stream(**stream) for stream in description["outputs"]]
        self.timeout = timeout
        # Of the last run: through the DMA and the hardware, without the host's packing of values.
        self.frames_per_second = 0.0
        # Of the last run: its result ahead of any final softmax, by name.
        self.logits: dict[str, NDArray[Any]] = {}
        self._weights = Stream(**description["weights"]) if description["weights"] else None
        self._layout_id = description["layout_id"]
        self._tensors: LayerTensors | ModelTensors
        if description["model"]:
            self._tensors = ModelTensors(self.inputs, description["model"])
        else:
            self._tensors = LayerTensors(self.inputs[0], self.outputs[0], description["channels_first"])
        self.tail = load_tail(folder / description["tail"]) if description["tail"] else None
        self._pynq, self._overlay = load_overlay(folder / description["bitstream"])
        self.clock_mhz = settle_clock(self._pynq, description["clock_mhz"])
        # The buffers of each stream.
        self._sent: list[list[Any]] = [[] for _ in self.inputs]
        self._received: list[list[Any]] = [[] for _ in self.outputs]
        self._stuck = False
        if description.get("first_load"):
            # Some weights lie in UltraRAM, which powers up empty. No frame enters before they are there.
            self.load_weights((folder / description["first_load"]).read_bytes())

    def run(
        self, tensor: ArrayLike | Mapping[str, ArrayLike], logits: bool = False
    ) -> NDArray[Any] | dict[str, NDArray[Any]]:
        """The output for any number of frames. Tensors are those that `dsppack simulate` takes and gives.

        Several inputs are a dict by the model's names, and so are several outputs. `logits` leaves out what the host
        does behind the network: a final softmax, or the tail.
        """
        tensors = self._tensors
        given = in_order(tensor, list(tensors.inputs))
        shapes = tensors.result_shapes([list(values.shape) for values in given])
        frames = [tensors.inputs[name].frames(given[number]) for number, name in enumerate(tensors.inputs)]
        count = len(frames[0])
        batch = [count] if isinstance(tensors, ModelTensors) and tensors.is_stacked(given[0]) else []
        fitting = BATCH_BYTES // sum(stream.frame_bytes for stream in self.inputs + self.outputs)
        batch_frames = max(1, min(BATCH_FRAMES, fitting))
        made: list[list[NDArray[Any]]] = [[] for _ in self.outputs]
        seconds = sum(
            self._run_batch([own[start : start + batch_frames] for own in frames], made)
            for start in range(0, count, batch_frames)
        )
        self.frames_per_second = count / seconds
        self.logits = {name: np.stack(made[at]).reshape(shapes[at]) for at, name in enumerate(tensors.outputs)}
        results = dict(self.logits) if logits or isinstance(tensors, LayerTensors) else tensors.finished(self.logits)
        if self.tail is not None and not logits:
            results = self.tail.run(results, batch)
        return results if len(results) > 1 else results.popitem()[1]

    def accuracy(self, labels: ArrayLike) -> float:
        """The top-1 accuracy of the last run, judged on its logits."""
        [(name, scores)] = self.logits.items()
        output = self._tensors.outputs[name]
        if isinstance(output, ModelOutput) and math.prod(output.shape) == 1:
            is_class_1 = scores.reshape(-1, 1) > output.threshold()
            scores = np.hstack([~is_class_1, is_class_1])
        return accuracy(scores, labels)

    def _run_batch(self, batch: list[NDArray[Any]], made: list[list[NDArray[Any]]]) -> float:
        """Sends each input's frames, and adds each output's to `made`. Returns the seconds of the transfer."""
        count = len(batch[0])
        received = [self._buffers(self._received[number], stream, count) for number, stream in enumerate(self.outputs)]
        queues = [Queue(self._dma(number), True, buffers) for number, buffers in enumerate(received)]
        for number, name in enumerate(self._tensors.inputs):
            taken = self._tensors.inputs[name]
            sent = self._buffers(self._sent[number], self.inputs[number], count)
            for index, buffer in enumerate(sent):
                buffer[:] = self.inputs[number].pack(taken.codes(batch[number][index]))
            queues.append(Queue(self._dma(number), False, sent))
        seconds = self._transfer(queues)
        for number, name in enumerate(self._tensors.outputs):
            given = self._tensors.outputs[name]
            made[number] += [given.values(self.outputs[number].unpack(np.asarray(own))) for own in received[number]]
        return seconds

    def load(self, path: str | Path) -> None:
        """Loads the file that `dsppack weights` wrote. A network also takes the new model's scales from beside it."""
        tensors = self._tensors
        if isinstance(tensors, ModelTensors):
            tensors = ModelTensors(self.inputs, json.loads(Path(f"{path}.json").read_text()))
        self.load_weights(Path(path).read_bytes())
        self._tensors = tensors

    def load_weights(self, words: bytes) -> None:
        """Sends the bytes of a load. A network's input and output keep their scales."""
        if self._weights is None:
            raise ValueError("the design was not exported with reloadable = true")
        layout_id = int.from_bytes(words[:4], "little")
        if layout_id != self._layout_id:
            raise ValueError(
                f"the load's layout has the id {layout_id:08x}, and this design's has {self._layout_id:08x}: "
                "make the load with `dsppack weights --for` this export"
            )
        if len(words) != self._weights.frame_bytes:
            raise ValueError(f"a load has {self._weights.frame_bytes} bytes, not {len(words)}")
        buffer = self._pynq.allocate((len(words),), np.uint8)
        buffer[:] = np.frombuffer(words, np.uint8)
        self._transfer([Queue(self._overlay.weights_dma, False, [buffer])])

    def _dma(self, stream: int) -> Any:
        """The DMA that sends the input with this number, and receives the output with it."""
        return getattr(self._overlay, f"dma{stream or ''}")

    def _buffers(self, pool: list[Any], stream: Stream, count: int) -> list[Any]:
        """A buffer for each frame, since each is a transfer of its own that ends with tlast."""
        while len(pool) < count:
            pool.append(self._pynq.allocate((stream.frame_bytes,), np.uint8))
        return pool[:count]

    def _transfer(self, queues: list[Queue]) -> float:
        """Serves all queues side by side, or back-pressure would stop one. Returns the seconds that it took."""
        if self._stuck:
            raise RuntimeError("an earlier transfer failed: make a new Layer, which loads the bitstream again")
        self._stuck = True
        start = last_moved = time.perf_counter()
        while not all(queue.done for queue in queues):
            moved = [queue.advance() for queue in queues]
            if any(moved):
                last_moved = time.perf_counter()
            elif time.perf_counter() - last_moved > self.timeout:
                raise TimeoutError(f"the DMA did not finish in {self.timeout} s")
        self._stuck = False
        return time.perf_counter() - start


Network = Layer


def accuracy(outputs: ArrayLike, labels: ArrayLike) -> float:
    """The share of frames whose greatest output is the one that their label names. A label may be a one-hot row."""
    scores = np.atleast_2d(outputs)
    scores = scores.reshape(len(scores), -1)
    classes = np.asarray(labels)
    if classes.shape == scores.shape and scores.shape[1] > 1:
        classes = classes.argmax(axis=1)
    if classes.size != len(scores):
        raise ValueError(f"there are {classes.size} labels for {len(scores)} frames")
    refuse(classes, is_outside(classes, 0, scores.shape[1] - 1), f"class among {scores.shape[1]}")
    return float(np.mean(scores.argmax(axis=1) == classes.ravel()))


def save_archive(path: Path, tensors: Mapping[str, NDArray[Any]]) -> None:
    """As numpy.savez, which cannot take a tensor named `file`."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, tensor in tensors.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, tensor)


def main() -> None:
    parser = argparse.ArgumentParser(description="Runs a tensor through the design on this board.")
    parser.add_argument("input", type=Path, help="a .npy tensor, or an .npz file of several")
    parser.add_argument("output", type=Path, help="where to save the result")
    parser.add_argument("--labels", type=Path, help="each frame's class, to report top-1 accuracy")
    parser.add_argument("--logits", action="store_true", help="leave out a final softmax")
    parser.add_argument("--load", type=Path, help="a file from `dsppack weights`, to load first")
    parser.add_argument("--timeout", type=float, default=10.0, help="the seconds that one frame may take")
    args = parser.parse_args()
    try:
        # NumPy adds the ending to a name that has none.
        written = [path for path in (args.output, Path(f"{args.output}.npy")) if path.exists()]
        if any(read and path.samefile(read) for path in written for read in (args.input, args.labels, args.load)):
            raise ValueError(f"cannot write {args.output}: it is one of the inputs, so name another file")
        tensor = np.load(args.input)
        labels = None if args.labels is None else np.load(args.labels)
        layer = Layer(timeout=args.timeout)
        count = len(layer.outputs if layer.tail is None or args.logits else layer.tail.names)
        if count > 1 and args.output.suffix != ".npz":
            raise ValueError(f"the network has {count} outputs: name an .npz file for them")
        if labels is not None and (len(layer.outputs) > 1 or layer.tail is not None):
            raise ValueError("labels need a network with one output, and without a tail")
        if args.load is not None:
            layer.load(args.load)
        outputs = layer.run(tensor, args.logits)
        if isinstance(outputs, dict):
            save_archive(args.output, outputs)
        else:
            np.save(args.output, outputs)
        clock = "" if layer.clock_mhz is None else f" at {layer.clock_mhz:.2f} MHz"
        print(f"{layer.frames_per_second:.1f} frames a second{clock}. Wrote {args.output}.")
        if labels is not None:
            print(f"Top-1 accuracy: {layer.accuracy(labels):.2%}")
    except (OSError, RuntimeError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
