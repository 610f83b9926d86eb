// Writes deploy/opcua/Wigwag.NodeSet2.xml from the server's own types. Run it on Node 24 after changing them.
import { writeFileSync } from 'node:fs';
import { AddressSpace, generateAddressSpace, nodesets } from 'node-opcua';
import { TYPES_NAMESPACE } from '../io/opcua/model.ts';
import { addTypes } from '../io/opcua/space/types.ts';

const addressSpace = AddressSpace.create();
await generateAddressSpace(addressSpace, nodesets.standard);
const types = addressSpace.registerNamespace(TYPES_NAMESPACE);
addTypes(types);
writeFileSync(new URL('../deploy/opcua/Wigwag.NodeSet2.xml', import.meta.url), `${types.toNodeset2XML()}\n`);
addressSpace.dispose();
