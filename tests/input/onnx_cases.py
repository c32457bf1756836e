"""Writes ONNX models with inputs and the outputs that other tools give for them.

Usage: onnx_cases.py vectors|operators|quantiser FOLDER
Prints a JSON list of [model, layer, input, expected output].
"""

import contextlib
import importlib
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnx
import onnxruntime  # type: ignore[import-untyped]
from numpy.typing import NDArray
from onnx import helper, numpy_helper
from onnxruntime import quantization

Array = NDArray[Any]
rng = np.random.default_rng(48)


class Case(NamedTuple):
    model: Path
    layer: str
    input: Array
    output: Array


class Graph:
    """A graph whose first input is `x`, and whose first output is its last node's. A node is named like its output."""

    def __init__(self, x: Array) -> None:
        self.x = x
        self.inputs = {"x": x}
        self.more_outputs: list[str] = []
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []

    def add(self, op: str, *inputs: str | Array | np.generic, **attributes: Any) -> str:
        names = [i if isinstance(i, str) else self.constant(i) for i in inputs]
        name = f"{op}_{len(self.nodes)}"
        self.nodes.append(helper.make_node(op, names, [name], name, **attributes))
        return name

    def constant(self, value: Array | np.generic) -> str:
        name = f"c{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.asarray(value), name))
        return name

    def save(self, path: Path, external: bool = False) -> Path:
        inputs = [
            helper.make_tensor_value_info(name, helper.np_dtype_to_tensor_dtype(x.dtype), ["N", *x.shape[1:]])
            for name, x in self.inputs.items()
        ]
        names = dict.fromkeys([*self.nodes[-1].output, *self.more_outputs])
        outputs = [onnx.ValueInfoProto(name=name) for name in names]
        graph = helper.make_graph(self.nodes, "graph", inputs, outputs, self.constants)
        opsets = [helper.make_opsetid("", 21), helper.make_opsetid("com.microsoft", 1)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=10)
        model = onnx.shape_inference.infer_shapes(model)
        location = f"{path.stem}.data"
        onnx.save(
            model,
            path,
            save_as_external_data=external,
            location=location,
            size_threshold=0,
        )
        return path


def run(path: Path, x: Array, tensors: list[str]) -> list[Array]:
    """These tensors as onnxruntime computes them."""
    model = onnx.load(path)
    present = {output.name for output in model.graph.output}
    wanted = [name for name in tensors if name not in present]
    model.graph.output.extend(onnx.ValueInfoProto(name=name) for name in wanted)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(model.SerializeToString(), options)
    return list(session.run(tensors, {"x": x}))


def vectors(folder: Path) -> Iterator[Case]:
    """The onnx package's own cases, with every input but the first as an initialiser."""
    package = importlib.import_module("onnx.backend.test.case.node")
    for name in ["convinteger", "qlinearconv", "matmulinteger", "qlinearmatmul"]:
        importlib.import_module(f"{package.__name__}.{name}")
    # collect_testcases() would build the cases of every other operator too.
    for case in package._NodeTestCases:
        (x, *constants), (y,) = case.data_sets[0]
        graph = case.model.graph
        for declared, value in zip(graph.input[1:], constants, strict=True):
            tensor = numpy_helper.from_array(np.asarray(value), declared.name)
            graph.initializer.append(tensor)
        path = folder / f"{case.name}.onnx"
        onnx.save(case.model, path)
        yield Case(path, f"{graph.node[0].op_type}_0", x, y)


def codes(dtype: Any, *shape: int, bits: int = 8) -> Array:
    least = -(1 << bits - 1) if dtype == np.int8 else 0
    return np.asarray(rng.integers(least, least + (1 << bits), shape), dtype)


def reals(least: float, most: float, *shape: int) -> Array:
    return np.asarray(rng.uniform(least, most, shape), np.float32)


def geometry() -> tuple[list[int], list[int], dict[str, Any]]:
    """The shapes of a random convolution's input and weights, and its attributes."""

    def draw(least: int, most: int, count: int) -> list[int]:
        return [int(value) for value in rng.integers(least, most + 1, count)]

    axes = int(rng.choice([1, 2, 2]))
    groups, inputs, outputs = draw(1, 3, 3)
    attributes: dict[str, Any] = {"group": groups, "strides": draw(1, 3, axes)}
    kernel = draw(1, 4, axes)
    if rng.random() < 0.4:
        attributes["auto_pad"] = rng.choice(["SAME_UPPER", "SAME_LOWER", "VALID"])
        # onnxruntime crops where ONNX's formula gives a negative padding.
        attributes["strides"] = list(map(min, attributes["strides"], kernel))
    else:
        attributes |= {"pads": draw(0, 2, 2 * axes), "dilations": draw(1, 2, axes)}
    x = [2, groups * inputs, *draw(7, 10, axes)]
    return x, [groups * outputs, inputs, *kernel], attributes


def operator(form: int) -> tuple[Graph, str, str]:
    """A graph of one layer, the layer's name, and the tensor of its output codes."""
    x_shape, w_shape, attributes = geometry()
    dense, form = form >= 4, form % 4
    if dense:
        x_shape, attributes = [2, *x_shape[2:], 5], {}
        w_shape = [5, w_shape[0]]
    outputs = w_shape[1 if dense else 0]
    channels = [outputs] + [1] * (0 if dense else len(w_shape) - 2)
    x_type, w_type = [(np.uint8, np.uint8), (np.uint8, np.int8), (np.int8, np.int8)][rng.integers(3)]
    graph = Graph(codes(x_type, *x_shape, bits=4 if form == 3 else 8))
    # With 8-bit signed weights, onnxruntime saturates on x86 processors without VNNI.
    w = codes(w_type, *w_shape, bits=7 if w_type == np.int8 else 8)
    x_scale, x_zero = reals(0.01, 0.1), codes(x_type)
    w_scale, w_zero = reals(0.01, 0.02, outputs), codes(w_type, bits=5)
    y_scale, y_zero = x_scale * reals(2, 6), codes(x_type, bits=7)
    op = "MatMul" if dense else "Conv"
    if form == 0:
        layer = graph.add(f"{op}Integer", "x", w, x_zero, w_zero, **attributes)
        return graph, layer, layer
    if form == 1:
        bias = [] if dense else [rng.integers(-9999, 9999, outputs, np.int32)]
        inputs = [x_scale, x_zero, w, w_scale, w_zero, y_scale, y_zero, *bias]
        layer = graph.add(f"QLinear{op}", "x", *inputs, **attributes)
        return graph, layer, layer
    if form == 2:
        layer = graph.add(f"{op}Integer", "x", w, x_zero, w_zero, **attributes)
        y = graph.add("Cast", layer, to=onnx.TensorProto.FLOAT)
        y = graph.add("Mul", y, reals(-1e-3, 1e-3, *channels))
        y = graph.add("Relu", graph.add("Add", y, reals(-1, 1, *channels)))
        return graph, layer, graph.add("QuantizeLinear", y, y_scale, y_zero)
    # Brevitas's QCDQ form. Scales are powers of two, so floats are exact and ties common.
    half, zero = np.float32(0.5), x_type(0)
    x = graph.add("DequantizeLinear", "x", half, x_type(3))
    w_scale = np.exp2(-rng.integers(1, 4, outputs)).astype(np.float32)
    scaled = (w_scale, np.zeros(outputs, np.int8))
    q = graph.add("QuantizeLinear", reals(-2, 2, *w_shape), *scaled, axis=int(dense))
    q = graph.add("Clip", q, np.int8(-7), np.int8(7))
    q = graph.add("DequantizeLinear", q, *scaled, axis=int(dense))
    layer = graph.add(op, x, q, **attributes)
    y = graph.add("Add", layer, np.round(reals(-64, 64, *channels)) / 16)
    y = graph.add("QuantizeLinear", y, np.float32(1), zero)
    return graph, layer, graph.add("Clip", y, zero, x_type(15))


def operators(folder: Path) -> Iterator[Case]:
    for number, form in enumerate([0, 1, 2, 3] * 9 + [4, 5, 6, 7] * 3):
        graph, layer, output = operator(form)
        path = graph.save(folder / f"operator{number}.onnx", number % 3 == 0)
        yield Case(path, layer, graph.x, *run(path, graph.x, [output]))


class Calibration:
    def __init__(self, x: Array) -> None:
        self.batches = iter([{"x": x}])

    def get_next(self) -> dict[str, Array] | None:
        return next(self.batches, None)


def network() -> Graph:
    graph = Graph(reals(-1, 2, 4, 3, 11, 11))
    y = graph.add("Conv", "x", reals(-1, 1, 6, 3, 3, 3), reals(-1, 1, 6), pads=[1] * 4)
    y = graph.add("Relu", y)
    y = graph.add("Conv", y, reals(-1, 1, 6, 1, 3, 3), group=6, strides=[2, 2])
    y = graph.add("MaxPool", y, kernel_shape=[2, 2], strides=[2, 2])
    y = graph.add("Conv", y, reals(-1, 1, 4, 6, 1, 1), reals(-1, 1, 4))
    y = graph.add("Flatten", y)
    y = graph.add("Gemm", y, reals(-1, 1, 7, 16), reals(-1, 1, 7), transB=1)
    graph.add("MatMul", graph.add("Relu", y), reals(-1, 1, 7, 3))
    return graph


def quantiser(folder: Path) -> Iterator[Case]:
    """Each layer of a network that onnxruntime has quantised, on the codes that it sees."""
    graph, form, ty = network(), quantization.QuantFormat, quantization.QuantType
    source = graph.save(folder / "float.onnx")
    settings = [
        (form.QDQ, ty.QInt8, ty.QInt8, True),
        (form.QDQ, ty.QUInt8, ty.QUInt8, False),
        (form.QDQ, ty.QUInt8, ty.QInt4, True),
        (form.QOperator, ty.QUInt8, ty.QInt8, True),
    ]
    for number, (format, a, w, per_channel) in enumerate(settings):
        path = folder / f"quantised{number}.onnx"
        quantization.quantize_static(
            source,
            path,
            Calibration(graph.x),
            quant_format=format,
            activation_type=a,
            weight_type=w,
            per_channel=per_channel,
            reduce_range=w == ty.QInt8,
        )
        nodes = onnx.load(path).graph.node
        writer = {node.output[0]: node for node in nodes}
        reader = {node.input[0]: node for node in nodes}
        for node in nodes:
            if node.op_type.endswith(("Conv", "Gemm", "MatMul")):
                x, y = node.input[0], node.output[0]
                if format == form.QDQ:
                    x, y = writer[x].input[0], reader[y].output[0]
                yield Case(path, node.name, *run(path, graph.x, [x, y]))


def main(suite: str, folder: Path) -> None:
    suites = {"vectors": vectors, "operators": operators, "quantiser": quantiser}
    rows = []
    with contextlib.redirect_stdout(sys.stderr):
        for number, case in enumerate(suites[suite](folder)):
            x, y = folder / f"x{number}.npy", folder / f"y{number}.npy"
            np.save(x, case.input)
            np.save(y, case.output)
            rows.append([str(case.model), case.layer, str(x), str(y)])
    print(json.dumps(rows))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
