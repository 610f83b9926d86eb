/** What each role may do. Anything not granted here is denied, so nobody writes, disables or shelves. */
import { type BaseNode, type IAddressSpace, MethodIds, type NodeId, PermissionType, resolveNodeId } from 'node-opcua';
import { WellKnownRoles } from 'node-opcua';
import { type Role, ROLES } from '../model.ts';

const { Browse, Read, ReadHistory, ReadRolePermissions, ReceiveEvents, Call } = PermissionType;
const LOOK = Browse | Read | ReadHistory | ReadRolePermissions | ReceiveEvents;

/** The standard roles that a client sees ours as. */
export const roleIds: Readonly<Record<Role, NodeId>> = {
  observer: resolveNodeId(WellKnownRoles.Observer),
  signaller: resolveNodeId(WellKnownRoles.Operator),
  maintainer: resolveNodeId(WellKnownRoles.Engineer),
};

/** These touch only the caller's own subscriptions. */
const OPEN_METHODS = [
  MethodIds.ConditionType_ConditionRefresh,
  MethodIds.ConditionType_ConditionRefresh2,
  MethodIds.Server_GetMonitoredItems,
  MethodIds.Server_ResendData,
];

function permissions(callers: readonly Role[]): { roleId: NodeId; permissions: PermissionType }[] {
  return ROLES.map((role) => ({ roleId: roleIds[role], permissions: callers.includes(role) ? LOOK | Call : LOOK }));
}

export function allowCalls(method: BaseNode, callers: readonly Role[]): void {
  method.setRolePermissions(permissions(callers));
}

export function denyByDefault(addressSpace: IAddressSpace): void {
  for (const namespace of addressSpace.getNamespaceArray()) namespace.setDefaultRolePermissions(permissions([]));
  const method = (id: MethodIds): BaseNode => addressSpace.findNode(resolveNodeId(id)) as BaseNode;
  for (const id of OPEN_METHODS) allowCalls(method(id), ROLES);
  // The standard opens this to all, but it lets a client that has gone hold memory for days.
  allowCalls(method(MethodIds.Server_SetSubscriptionDurable), []);
}
