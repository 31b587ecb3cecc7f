import { floatAttribute, Graph, integerAttribute, type Node } from './graph.js';

/**
 * The same network in fewer steps. As published, each convolution of PP-OCRv4 is followed by eight passes over its
 * result (scale, shift, a hard swish in four, scale, shift), which take as long as the convolutions themselves.
 * Here the scales and shifts go into the weights, and the rest becomes steps that the runtime does in its own
 * memory layout.
 */
export function simplify(model: Buffer): Buffer {
  const graph = new Graph(model);
  for (const convolution of graph.nodes.filter(({ type, inputs }) => type === 'Conv' && inputs.length === 3)) {
    const before = affineAfter(graph, convolution);
    if (!before) continue;
    const [, weights, bias] = convolution.inputs as [string, string, string];
    const biases = graph.constant(bias)!.map((value) => value * before.scale + before.shift);
    setWeights(graph, convolution, times(graph.constant(weights)!, before.scale), biases);
    convolution.outputs = before.nodes[1].outputs;
    graph.replace(before.nodes, []);
    const swish = simplifySwish(graph, convolution, biases.length);
    if (swish) foldForward(graph, swish, biases.length);
  }
  return graph.toBytes();
}

function setWeights(graph: Graph, convolution: Node, weights: Float32Array, biases: Float32Array): void {
  const [input, oldWeights] = convolution.inputs as [string, string];
  convolution.inputs = [input, graph.addConstant(weights, oldWeights), graph.addConstant(biases, [biases.length])];
}

function times(values: Float32Array, factor: number): Float32Array {
  const product = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) product[i] = values[i]! * factor;
  return product;
}

function onlyUser(graph: Graph, node: Node | undefined, type: string): Node | undefined {
  const users = node ? graph.usersOf(node) : [];
  return users.length === 1 && users[0]!.type === type ? users[0] : undefined;
}

function scalarOf(graph: Graph, node: Node | undefined): number | undefined {
  return node?.inputs.map((name) => graph.constant(name)).find((values) => values?.length === 1)?.[0];
}

/** The multiplication and addition of single numbers that follow a step, if they do. */
function affineAfter(graph: Graph, node: Node): { scale: number; shift: number; nodes: [Node, Node] } | undefined {
  const multiply = onlyUser(graph, node, 'Mul');
  const add = onlyUser(graph, multiply, 'Add');
  const [scale, shift] = [scalarOf(graph, multiply), scalarOf(graph, add)];
  return multiply && add && scale !== undefined && shift !== undefined
    ? { scale, shift, nodes: [multiply, add] }
    : undefined;
}

/** A shift, written as a convolution of each channel with 1. */
function shiftNode(graph: Graph, input: string, output: string, channels: number, shift: number): Node {
  const ones = graph.addConstant(new Float32Array(channels).fill(1), [channels, 1, 1, 1]);
  const shifts = graph.addConstant(new Float32Array(channels).fill(shift), [channels]);
  return {
    type: 'Conv',
    inputs: [input, ones, shifts],
    outputs: [output],
    attributes: [integerAttribute('group', channels)],
  };
}

/** x × clip(x + 3, 0, 6) ÷ 6 becomes x × hardSigmoid(x). Gives the last step of it. */
function simplifySwish(graph: Graph, convolution: Node, channels: number): Node | undefined {
  const add = graph.usersOf(convolution).find((user) => user.type === 'Add' && scalarOf(graph, user) === 3);
  const clip = onlyUser(graph, add, 'Clip');
  const multiply = onlyUser(graph, clip, 'Mul');
  const divide = onlyUser(graph, multiply, 'Div');
  if (!add || !clip || !multiply || !divide || scalarOf(graph, divide) !== 6) return undefined;
  const [x, copy, gate] = [convolution.outputs[0]!, graph.newName(), graph.newName()];
  const attributes = [floatAttribute('alpha', 1 / 6), floatAttribute('beta', 0.5)];
  const product = { type: 'Mul', inputs: [x, gate], outputs: divide.outputs, attributes: [] };
  // The runtime keeps its layout for a hard sigmoid only where it can fuse that with a convolution.
  const copying = shiftNode(graph, x, copy, channels, 0);
  graph.replace(
    [add, clip, multiply, divide],
    [copying, { type: 'HardSigmoid', inputs: [copy], outputs: [gate], attributes }, product],
  );
  return product;
}

function foldForward(graph: Graph, swish: Node, channels: number): void {
  const after = affineAfter(graph, swish);
  const next = onlyUser(graph, after?.nodes[1], 'Conv');
  if (!after || next?.inputs.length !== 3) return;
  const [weights, biases] = [graph.constant(next.inputs[1])!, graph.constant(next.inputs[2])!];
  const scaled = times(weights, after.scale);
  if (weights.length === channels * biases.length) {
    const sumOf = (row: number): number =>
      weights.subarray(row * channels, (row + 1) * channels).reduce((a, b) => a + b);
    setWeights(
      graph,
      next,
      scaled,
      biases.map((bias, row) => bias + after.shift * sumOf(row)),
    );
    next.inputs[0] = swish.outputs[0]!;
    graph.replace(after.nodes, []);
  } else {
    // A kernel wider than one pixel also sees the padding, which must stay zero, so the shift remains a step.
    setWeights(graph, next, scaled, biases);
    graph.replace(after.nodes, [
      shiftNode(graph, swish.outputs[0]!, next.inputs[0]!, channels, after.shift / after.scale),
    ]);
  }
}
