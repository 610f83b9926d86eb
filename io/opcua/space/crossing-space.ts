import { type BaseNode, DataType, type AddressSpace, type Namespace, type StatusCode } from 'node-opcua';
import { StatusCodes, type UAObject, type UAObjectType, type UAVariable } from 'node-opcua';
import type { Program, SignalId } from '../../../dsl/program.ts';
import type { LiveState } from '../../../runtime/ports.ts';
import { CROSSING_NAMESPACE, nodeIds, TYPES_NAMESPACE } from '../model.ts';
import { qualityOf, type Source } from './quality.ts';
import { addInstance, addTypes, type TypeName } from './types.ts';

type Value = boolean | number | string;

interface Binding {
  readonly node: UAVariable;
  readonly read: (state: LiveState) => Value;
  readonly needs: SignalId | undefined;
  value?: Value;
  quality?: StatusCode;
}

/** The crossing's part of the address space, and the variables in it that follow the controller. */
export class CrossingSpace {
  readonly program: Program;
  readonly types: Namespace;
  readonly namespace: Namespace;
  readonly crossing: UAObject;
  /** The variables that are one signal each, and so have a history. */
  readonly sources = new Map<UAVariable, Source>();
  readonly #bindings: Binding[] = [];

  constructor(addressSpace: AddressSpace, program: Program) {
    this.program = program;
    this.types = addressSpace.registerNamespace(TYPES_NAMESPACE);
    this.namespace = addressSpace.registerNamespace(CROSSING_NAMESPACE);
    addTypes(this.types);
    this.crossing = addInstance(this.namespace, this.type('CrossingType'), {
      parent: addressSpace.rootFolder.objects,
      id: nodeIds.crossing,
      name: program.name,
      label: program.title,
      description: `${program.title} level crossing`,
    });
  }

  type(name: TypeName): UAObjectType {
    return this.types.findObjectType(name) as UAObjectType;
  }

  node(id: string): BaseNode {
    const node = this.namespace.findNode(`s=${id}`);
    if (node === null) throw new Error(`There is no node ${id}`);
    return node;
  }

  setText(id: string, value: string): void {
    (this.node(id) as UAVariable).setValueFromSource({ dataType: DataType.String, value });
  }

  bind(id: string, read: (state: LiveState) => Value, needs?: SignalId): void {
    this.#bindings.push({ node: this.node(id) as UAVariable, read, needs });
  }

  bindSignal(id: string, source: Source): void {
    this.bind(id, ({ values }) => values[source.signal] === 1, source.needs);
    this.sources.set(this.node(id) as UAVariable, source);
  }

  /** A Bad variable has no value, so that a client that ignores quality still cannot show the last state as true. */
  publish(state: LiveState): void {
    const time = new Date(state.alive ? state.wallMs : Date.now());
    for (const binding of this.#bindings) {
      const { node, read, needs } = binding;
      const quality = qualityOf(state, needs);
      const value = quality === StatusCodes.Good ? read(state) : undefined;
      if (value === binding.value && quality === binding.quality) continue;
      binding.value = value;
      binding.quality = quality;
      const dataType = value === undefined ? DataType.Null : node.getBasicDataType();
      node.setValueFromSource({ dataType, value }, quality, time);
    }
  }
}
