import { bytes, decode, encode, float, integer, text, valuesOf, type Field } from './protobuf.js';

// Field numbers from onnx.proto.
const MODEL = { graph: 7 };
const GRAPH = { node: 1 };
const NODE = { input: 1, output: 2, type: 4, attribute: 5 };
const ATTRIBUTE = { name: 1, float: 2, integer: 3, tensor: 5, type: 20 };
const TENSOR = { dims: 1, type: 2, raw: 9 };
const [FLOAT, INTEGER, TENSOR_TYPE] = [1, 2, 4];

export interface Node {
  type: string;
  inputs: string[];
  outputs: string[];
  attributes: Buffer[];
}

export const floatAttribute = (name: string, value: number): Buffer =>
  encode([text(ATTRIBUTE.name, name), float(ATTRIBUTE.float, value), integer(ATTRIBUTE.type, FLOAT)]);

export const integerAttribute = (name: string, value: number): Buffer =>
  encode([text(ATTRIBUTE.name, name), integer(ATTRIBUTE.integer, value), integer(ATTRIBUTE.type, INTEGER)]);

/** The operations of an ONNX model, in order. */
export class Graph {
  nodes: Node[];
  private readonly model: Field[];
  private readonly otherFields: Field[];
  private readonly constants = new Map<string, Node>();
  private names = 0;

  constructor(model: Buffer) {
    this.model = decode(model);
    const graph = decode(valuesOf(this.model, MODEL.graph)[0]!);
    this.otherFields = graph.filter(({ id }) => id !== GRAPH.node);
    this.nodes = valuesOf(graph, GRAPH.node).map((node) => {
      const fields = decode(node);
      const strings = (id: number): string[] => valuesOf(fields, id).map(String);
      const [inputs, outputs, [type = '']] = [strings(NODE.input), strings(NODE.output), strings(NODE.type)];
      return { type, inputs, outputs, attributes: valuesOf(fields, NODE.attribute) };
    });
    for (const node of this.nodes) if (node.type === 'Constant') this.constants.set(node.outputs[0]!, node);
    this.nodes = this.nodes.filter(({ type }) => type !== 'Constant');
  }

  newName(): string {
    return `added_${this.names++}`;
  }

  /** The operations that take this one's result. */
  usersOf(node: Node): Node[] {
    return this.nodes.filter(({ inputs }) => inputs.includes(node.outputs[0]!));
  }

  /** A copy of the constant's numbers; undefined if the name is no constant's. */
  constant(name: string | undefined): Float32Array | undefined {
    const tensor = this.tensor(name);
    return tensor && new Float32Array(Uint8Array.prototype.slice.call(valuesOf(tensor, TENSOR.raw)[0]).buffer);
  }

  /** Adds a constant, shaped as the list of sizes says or like the named constant, and gives its name. */
  addConstant(values: Float32Array, shape: number[] | string): string {
    const dims =
      typeof shape === 'string'
        ? this.tensor(shape)!.filter(({ id }) => id === TENSOR.dims)
        : shape.map((size) => integer(TENSOR.dims, size));
    const tensor = encode([...dims, integer(TENSOR.type, FLOAT), bytes(TENSOR.raw, Buffer.from(values.buffer))]);
    const value = [
      text(ATTRIBUTE.name, 'value'),
      bytes(ATTRIBUTE.tensor, tensor),
      integer(ATTRIBUTE.type, TENSOR_TYPE),
    ];
    const name = this.newName();
    this.constants.set(name, { type: 'Constant', inputs: [], outputs: [name], attributes: [encode(value)] });
    return name;
  }

  /** Puts the new operations where the first of the old ones stood. */
  replace(old: Node[], added: Node[]): void {
    this.nodes.splice(this.nodes.indexOf(old[0]!), 0, ...added);
    this.nodes = this.nodes.filter((node) => !old.includes(node));
  }

  toBytes(): Buffer {
    const used = new Set(this.nodes.flatMap(({ inputs }) => inputs));
    const nodes = [...this.constants.values()]
      .filter(({ outputs }) => used.has(outputs[0]!))
      .concat(this.nodes)
      .map(({ type, inputs, outputs, attributes }) =>
        encode([
          ...inputs.map((name) => text(NODE.input, name)),
          ...outputs.map((name) => text(NODE.output, name)),
          text(NODE.type, type),
          ...attributes.map((attribute) => bytes(NODE.attribute, attribute)),
        ]),
      );
    const graph = encode([...nodes.map((node) => bytes(GRAPH.node, node)), ...this.otherFields]);
    return encode(this.model.map((field) => (field.id === MODEL.graph ? bytes(MODEL.graph, graph) : field)));
  }

  private tensor(name: string | undefined): Field[] | undefined {
    const node = this.constants.get(name ?? '');
    return node && decode(valuesOf(decode(node.attributes[0]!), ATTRIBUTE.tensor)[0]!);
  }
}
