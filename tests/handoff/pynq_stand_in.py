"""Runs the PYNQ driver of the export named by the argument against its own wrapper in Icarus.

A stand-in for the pynq package turns each pair of DMA transfers into one simulation.
Reads x.npy and words.bin; writes y.npy and retrained.npy.
"""

import importlib
import json
import re
import subprocess
import sys
import types
from pathlib import Path

import numpy as np

export = Path(sys.argv[1])
manifest = json.loads((export / "manifest.json").read_text())
script = (export / "build.tcl").read_text()
bits = {port: int(value) for port, value in re.findall(r"\{([sm]_axis\w*) (\d+)\}", script)}


def sending(bus, width, data):
    beats = np.reshape(data, (-1, width // 8))
    return "".join(
        f"{bus}_tdata <= {width}'h{bytes(beat[::-1]).hex()}; {bus}_tvalid <= 1; {bus}_tlast <= {int(k + 1 == len(beats))};\n"
        f"@(posedge aclk) while (!{bus}_tready) @(posedge aclk);\n{bus}_tvalid <= 0;\n"
        for k, beat in enumerate(beats)
    )


def simulate(weights, frame):
    buses = {"s_axis_weights": bits["s_axis_weights"], "s_axis": bits["s_axis"]}
    inputs = [f"{bus}_t{signal}" for bus in buses for signal in ("data", "valid", "last", "ready")]
    pins = ["aclk", "aresetn", "m_axis_tdata", "m_axis_tvalid", "m_axis_tlast", "m_axis_tkeep", *inputs]
    Path("bench.v").write_text(f"""module bench;
        reg aclk = 0, aresetn = 0; always #5 aclk = !aclk;
        {"".join(f"reg [{w - 1}:0] {b}_tdata; reg {b}_tvalid = 0, {b}_tlast; wire {b}_tready;" for b, w in buses.items())}
        wire [{bits["m_axis"] - 1}:0] m_axis_tdata; wire [{bits["m_axis"] // 8 - 1}:0] m_axis_tkeep;
        {manifest["board"]["top"]} layer (.m_axis_tready(1'b1), {", ".join(f".{pin}({pin})" for pin in pins)});
        always @(posedge aclk) if (m_axis_tvalid && &m_axis_tkeep) begin
            $display("%h", m_axis_tdata);
            if (m_axis_tlast) $finish;
        end
        initial begin
            repeat (8) @(posedge aclk); aresetn <= 1;
            {sending("s_axis_weights", bits["s_axis_weights"], weights)}{sending("s_axis", bits["s_axis"], frame)}
        end
        initial #1000000 $finish;
        endmodule""")
    sources = [export / path for path in manifest["board"]["rtl"] + manifest["rtl"] + manifest["sim"]]
    built = subprocess.run(["iverilog", "bench.v", *sources], check=True, capture_output=True, text=True)
    assert "expects" not in built.stderr, built.stderr
    lines = subprocess.run(["vvp", "a.out"], check=True, capture_output=True, text=True).stdout.split()
    return np.frombuffer(b"".join(bytes.fromhex(line)[::-1] for line in lines), np.uint8)


class Channel:
    def __init__(self, started=lambda: None):
        self.buffer, self.started = np.zeros(0, np.uint8), started
        self.idle, self.error, self.transferred = True, False, 0

    def transfer(self, buffer):
        assert self.idle
        self.buffer, self.idle = buffer, False
        self.started()

    def wait(self):
        assert self.idle, "PYNQ would wait for ever"


class Overlay:
    hangs = False

    def __init__(self, path):
        assert Path(path).name == f"{manifest['top']}.bit"
        self.dma = types.SimpleNamespace(sendchannel=Channel(self.stream), recvchannel=Channel())
        self.weights_dma = types.SimpleNamespace(sendchannel=Channel(self.load))

    def load(self):
        self.weights_dma.sendchannel.idle = True

    def stream(self):
        send, receive = self.dma.sendchannel, self.dma.recvchannel
        if not receive.idle and not Overlay.hangs:
            data = simulate(self.weights_dma.sendchannel.buffer, send.buffer)
            receive.buffer[: len(data)] = data
            receive.transferred, receive.idle, send.idle = len(data), True, True


def raises(kind, words, action):
    try:
        action()
    except kind as error:
        assert words in str(error), error
    else:
        raise AssertionError(f"no {kind.__name__}")


sys.modules["pynq"] = types.SimpleNamespace(Overlay=Overlay, allocate=np.zeros)
sys.path.insert(0, str(export / "overlay"))
layer = importlib.import_module("dsppack_driver").Layer(timeout=0.05)
x = np.load("x.npy")
np.save("y.npy", layer.run(x.astype(np.float32)))
assert np.array_equal(layer.run(x[1]), np.load("y.npy")[1])
layer.load_weights(Path("words.bin").read_bytes())
np.save("retrained.npy", layer.run(np.asfortranarray(x)))

raises(ValueError, "shape", lambda: layer.run(x[:, :2]))
raises(ValueError, "index (0, 0, 0, 0)", lambda: layer.run(x + 16))
raises(ValueError, "not a valid u4", lambda: layer.run(x + 0.5))
words = Path("words.bin").read_bytes()
raises(ValueError, "bytes", lambda: layer.load_weights(words[:-4]))
raises(ValueError, "layout has the id", lambda: layer.load_weights(bytes([words[0] ^ 1]) + words[1:]))
Overlay.hangs = True
raises(TimeoutError, "0.05 s", lambda: layer.run(x))
raises(RuntimeError, "earlier transfer", lambda: layer.run(x))
