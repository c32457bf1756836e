"""Runs the PYNQ driver on the DMA, MMIO and buffer classes of the real pynq package, over a model of the registers.

    pynq_client.py VERSION classifier EXPORT TRAINED
    pynq_client.py VERSION preprocessing DSPPACK EXPORT...
    pynq_client.py VERSION several EXPORT
    pynq_client.py VERSION first_load EXPORT
    pynq_client.py VERSION retrained EXPORT WORDS MODEL

That version of pynq lies in pynq/VERSION under this Python's prefix, installed without its dependencies.
"""

import contextlib
import importlib
import importlib.abc
import importlib.machinery
import importlib.util
import io
import json
import os
import subprocess
import sys
import types
import warnings
from collections import deque
from pathlib import Path
from unittest import mock

import numpy as np

# An AXI DMA's registers, from the start of a channel's.
CONTROL = 0x00
STATUS = 0x04
ADDRESS = 0x18
LENGTH = 0x28
RECEIVE_CHANNEL = 0x30
HALTED = 1
IDLE = 2
INTERNAL_ERROR = 1 << 4
# The frames that fit into the design before it holds its input back.
FRAMES_INSIDE = 3


class AbsentDependencies(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """pynq imports these for work that the driver does not ask of it."""

    def find_spec(self, name, path, target=None):
        if name.split(".")[0] in ("pynqutils", "pynqmetadata", "nest_asyncio", "pydantic", "cffi", "pkg_resources"):
            return importlib.machinery.ModuleSpec(name, self, is_package=True)
        return None

    def create_module(self, spec):
        return mock.MagicMock(BaseModel=object)

    def exec_module(self, module):
        pass


def load_file(name, path):
    spec = importlib.util.spec_from_file_location(name, path)
    sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


version, scenario, *arguments = sys.argv[1:]
package = Path(sys.prefix) / "pynq" / version
assert package.is_dir(), f"install it with: pip install --no-deps --target {package} pynq=={version}"
os.environ.pop("XILINX_XRT", None)
sys.path.insert(0, str(package))
sys.meta_path.insert(0, AbsentDependencies())
warnings.simplefilter("ignore")
pynq = importlib.import_module("pynq")
assert pynq.__version__.split(".")[:2] == version.split(".")[:2]
DMA = load_file("pynq_dma", package / "pynq/lib/dma.py").DMA


class Buffer(pynq.buffer.PynqBuffer):
    """NumPy 2 gave arrays a `device` that cannot be set, and pynq sets one."""

    device = None


class Board:
    """A device whose memory lies behind a cache, with a DMA whose streams pass through `compute`."""

    def __init__(self, compute):
        self.compute = compute
        self.registers = {STATUS: HALTED, RECEIVE_CHANNEL + STATUS: HALTED}
        self.memory = {}
        self.buffers = {}
        self.started = set()
        self.inside = deque()
        self.most_inside = 0
        self.error = None

    def has_capability(self, name):
        return name == "REGISTER_RW"

    def allocate(self, shape, dtype):
        address = 0x1000_0000 + 0x1000 * len(self.buffers)
        self.buffers[address] = Buffer(shape, dtype, device=self, device_address=address, bo=address)
        return self.buffers[address]

    def flush(self, address, *_):
        self.memory[address] = self.buffers[address].tobytes()

    def invalidate(self, address, *_):
        self.buffers[address][: len(self.memory[address])] = list(self.memory[address])

    def write_registers(self, address, data):
        channel, register = divmod(address, RECEIVE_CHANNEL)
        status = channel * RECEIVE_CHANNEL + STATUS
        self.registers[address] = int.from_bytes(data, "little")
        if register in (CONTROL, LENGTH):
            self.registers[status] = 0
        if register == LENGTH:
            self.started.add(channel * RECEIVE_CHANNEL)

    def read_registers(self, address, length):
        self.step()
        return self.registers[address].to_bytes(length, "little")

    def step(self):
        """Sends while there is room, and only then receives."""
        if self.error and self.error[0] in self.started:
            channel, bit = self.error
            self.end(channel, bit | HALTED)
        elif 0 in self.started and len(self.inside) < FRAMES_INSIDE:
            self.inside.append([self.compute(self.memory[self.registers[ADDRESS]]), 40])
            self.most_inside = max(self.most_inside, len(self.inside))
            self.end(0, IDLE)
        elif self.inside and self.inside[0][1] > 0:
            self.inside[0][1] -= 1
        elif self.inside and RECEIVE_CHANNEL in self.started:
            frame = self.inside.popleft()[0]
            fits = len(frame) <= self.registers[RECEIVE_CHANNEL + LENGTH]
            self.memory[self.registers[RECEIVE_CHANNEL + ADDRESS]] = frame
            self.registers[RECEIVE_CHANNEL + LENGTH] = len(frame)
            self.end(RECEIVE_CHANNEL, IDLE if fits else INTERNAL_ERROR | HALTED)

    def end(self, channel, status):
        self.started.remove(channel)
        self.registers[channel + STATUS] = status


class Clocks:
    """The fabric's clock behind a PLL. Asked for a rate, it takes the nearest."""

    def __init__(self, pll_mhz, divisor):
        self.pll_mhz = pll_mhz
        self.divisor = divisor

    @property
    def fclk0_mhz(self):
        return self.pll_mhz / self.divisor

    @fclk0_mhz.setter
    def fclk0_mhz(self, mhz):
        self.divisor = round(self.pll_mhz / mhz)


def dma_of(board, sends=True):
    parameters = {"c_include_mm2s": int(sends), "c_include_s2mm": 1, "c_sg_length_width": 26}
    parameters |= {"c_m_axi_mm2s_data_width": 32, "c_m_axi_s2mm_data_width": 32}
    return DMA({"device": board, "phys_addr": 0, "addr_range": 0x100, "interrupts": {}, "parameters": parameters})


def power_up(compute, pll_mhz=1500):
    board = Board(compute)
    pynq.Device.active_device = board
    pynq.Overlay = lambda path: mock.Mock(dma=dma_of(board))
    pynq.Clocks = Clocks(pll_mhz, 10)
    return board


def raises(kind, words, action):
    try:
        action()
    except kind as error:
        assert words in str(error), error
    else:
        raise AssertionError(f"no {kind.__name__}")


def packed(stream, values):
    """A frame's bytes at the DMA, in plain integers."""
    mask = (1 << stream["field_bits"]) - 1
    data = b""
    for start in range(0, len(values), stream["values_per_beat"]):
        fields = enumerate(values[start : start + stream["values_per_beat"]])
        beat = sum((int(value) & mask) << (k * stream["field_bits"]) for k, value in fields)
        data += beat.to_bytes(stream["beat_bytes"], "little")
    return data


def classifier(export, trained):
    overlay = Path(export) / "overlay"
    driver = load_file("dsppack_driver", overlay / "dsppack_driver.py")
    streams = json.loads((overlay / "layer.json").read_text())
    images, labels, scores = (np.load(Path(trained) / f"{name}.npy") for name in ("images", "labels", "scores"))
    codes = np.minimum(images * 16, 15).reshape(len(images), -1)
    answers = {
        packed(streams["inputs"][0], x): packed(streams["outputs"][0], y) for x, y in zip(codes, scores, strict=True)
    }

    # As under plain sudo, the real Overlay finds no device.
    (overlay / streams["bitstream"]).write_bytes(b"")
    raises(RuntimeError, "(No Devices Found). PYNQ needs root", driver.Network)
    raises(RuntimeError, "sudo -i", driver.Network)

    board = power_up(answers.get)
    network = driver.Network()
    outputs = network.run(np.tile(images, (4, 1, 1, 1)))
    assert outputs.dtype == np.int32 and np.array_equal(outputs, np.tile(scores, (4, 1)))
    assert board.most_inside == FRAMES_INSIDE and network.frames_per_second > 0 and network.clock_mhz == 150
    assert np.array_equal(network.run(images[3]), scores[3])
    raises(ValueError, "N frames of [1, 8, 8]", lambda: network.run(images[:, :, :4]))
    raises(ValueError, "index (0, 0, 0, 0) is not a valid number", lambda: network.run(images * np.nan))

    labels[:5] += 1
    np.save("labels.npy", labels % 10)
    sys.argv = ["driver", str(Path(trained) / "images.npy"), "y.npy", "--labels", "labels.npy"]
    power_up(answers.get)
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        driver.main()
    assert "frames a second at 150.00 MHz" in printed.getvalue()
    assert f"accuracy: {np.mean(scores.argmax(axis=1) == labels % 10):.2%}" in printed.getvalue()

    for channel, bit, words in [
        (0, 1 << 5, "sending with a slave"),
        (RECEIVE_CHANNEL, 1 << 6, "receiving with a decode"),
    ]:
        power_up(answers.get).error = (channel, bit)
        raises(RuntimeError, words, lambda: driver.Network().run(images))
    power_up(lambda frame: answers[frame] * 2)
    raises(RuntimeError, "longer than its buffer", lambda: driver.Network().run(images))
    power_up(lambda frame: answers[frame][:4])
    raises(RuntimeError, "4 bytes came back", lambda: driver.Network().run(images))

    for pll_mhz, found, real in [(1000, "100.00", 100), (2000, "200.00", 2000 / 14)]:
        power_up(answers.get, pll_mhz)
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            assert driver.Network().clock_mhz == real
        assert f"was {found} MHz, and the design was timed at 150.00" in str(warned[-1].message)


def preprocessing(dsppack, *exports):
    """Each export gives its input's codes."""
    rng = np.random.default_rng(0)
    eighths = rng.integers(-600, 600, (6, 2, 3, 4)) / 8
    x = np.concatenate([eighths, eighths // 8, rng.normal(0, 40, (6, 2, 3, 4))])
    x[0, 0, 0] = [np.inf, -np.inf, 60000, -0.25]
    for export in exports:
        overlay = Path(export) / "overlay"
        element = json.loads((overlay / "layer.json").read_text())["model"]["inputs"][0]["element"]
        np.save("x.npy", x.astype(element))
        files = ["--input", "x.npy", "--output", "y.npy"]
        subprocess.run([dsppack, "simulate", export, "--engine", "model", *files], check=True, capture_output=True)
        power_up(lambda frame: frame)
        y = load_file("dsppack_driver", overlay / "dsppack_driver.py").Network().run(np.load("x.npy"))
        assert y.dtype == np.float32 and np.array_equal(y, np.load("y.npy")), export
        assert len(np.unique(y)) > 4


def several(export):
    """The network of streams.rs, as a design that moves a frame only once all five DMA channels are started."""
    overlay = Path(export) / "overlay"
    streams = json.loads((overlay / "layer.json").read_text())
    rng = np.random.default_rng(0)
    image = rng.integers(0, 16, (70, 2, 6, 5))
    bias = rng.integers(-8, 8, (70, 6, 5, 3))
    features = np.einsum("nchw,oc->nhwo", image, [[1, -2], [3, 4], [-8, 7]])
    codes = [features + 2 * bias, features, bias]
    answers = {}
    for frame, taken in enumerate(zip(image.transpose(0, 2, 3, 1), bias, strict=True)):
        key = tuple(packed(stream, own.ravel()) for stream, own in zip(streams["inputs"], taken, strict=True))
        answers[key] = [
            packed(stream, own[frame].ravel()) for stream, own in zip(streams["outputs"], codes, strict=True)
        ]

    boards = [power_up(None), Board(None), Board(None)]
    memory = boards[0].memory

    def step():
        if all(0 in board.started for board in boards[:2]) and all(RECEIVE_CHANNEL in b.started for b in boards):
            frames = answers[tuple(memory[board.registers[ADDRESS]] for board in boards[:2])]
            for board, frame in zip(boards, frames, strict=True):
                memory[board.registers[RECEIVE_CHANNEL + ADDRESS]] = frame
                for channel in list(board.started):
                    board.end(channel, IDLE)

    for board in boards:
        board.step = step
    dmas = {"dma": dma_of(boards[0]), "dma1": dma_of(boards[1]), "dma2": dma_of(boards[2], sends=False)}
    pynq.Overlay = lambda path: types.SimpleNamespace(**dmas)
    driver = load_file("dsppack_driver", overlay / "dsppack_driver.py")
    network = driver.Network(timeout=1)
    expected = {"sum": codes[0].transpose(0, 3, 1, 2) / 2, "features": features, "file": bias}
    np.testing.assert_equal(network.run({"bias": bias, "image": image}), expected)
    np.testing.assert_equal(network.run({"bias": bias[4], "image": image[4]})["features"], features[4])
    raises(ValueError, "['image', 'bias']", lambda: network.run(image))
    raises(ValueError, "same number of frames", lambda: network.run({"bias": bias[1:], "image": image}))

    np.savez("x.npz", bias=bias, image=image)
    sys.argv = ["driver", "x.npz", "y.npy"]
    raises(SystemExit, "name an .npz file", driver.main)
    sys.argv = ["driver", "x.npz", "y.npz"]
    driver.main()
    np.testing.assert_equal(dict(np.load("y.npz")), expected)


def with_weights_dma(board):
    """Gives the overlay a second DMA. Returns the list of the loads that it has sent."""
    overlay = pynq.Overlay("")
    loads = []
    second = power_up(loads.append)
    second.memory = board.memory
    overlay.weights_dma = pynq.Overlay("").dma
    pynq.Device.active_device = board
    pynq.Overlay = lambda path: overlay
    return loads


def first_load(export):
    overlay = Path(export) / "overlay"
    loads = with_weights_dma(power_up(None))
    load_file("dsppack_driver", overlay / "dsppack_driver.py").Network()
    assert loads == [(overlay / "weights.bin").read_bytes()]


def retrained(export, words, model):
    """The hardware here gives sums of 0, so the output is the last layer's bias."""
    import onnx

    overlay = Path(export) / "overlay"
    output = json.loads((overlay / "layer.json").read_text())["outputs"][0]
    loads = with_weights_dma(power_up(lambda frame: packed(output, [0] * output["shape"][-1])))
    network = load_file("dsppack_driver", overlay / "dsppack_driver.py").Network()
    picture = np.zeros((3, 6, 6))
    bias = onnx.numpy_helper.to_array(onnx.load(model).graph.initializer[-1])
    assert loads == [] and not np.allclose(network.run(picture), bias)
    network.load(words)
    assert loads == [Path(words).read_bytes()] and np.allclose(network.run(picture), bias)


scenarios = {"classifier": classifier, "preprocessing": preprocessing, "first_load": first_load, "retrained": retrained}
scenarios["several"] = several
scenarios[scenario](*arguments)
