export const PERMISSIONS = [
  'organization:view',
  'organization:edit',
  'api_keys:view',
  'api_keys:edit',
  'agents:view',
  'agents:edit',
  'knowledge:view',
  'knowledge:edit',
  'phone_numbers:view',
  'phone_numbers:edit',
  'contacts:view',
  'contacts:edit',
  'calls:view',
  'calls:edit',
  'plans:view',
  'plans:edit',
  'plans:control',
  'messages:send',
  'calls:listen',
  'calls:control',
  'memory:view',
  'memory:edit',
  'usage:view',
  'webhooks:view',
  'webhooks:edit',
  'members:view',
  'members:edit',
] as const;

export type Permission = (typeof PERMISSIONS)[number];

/** Every permission, also those that later versions add. */
export const ALL_PERMISSIONS = '*';
export type Grant = Permission | typeof ALL_PERMISSIONS;

const VIEWER: readonly Permission[] = [
  'organization:view',
  'agents:view',
  'knowledge:view',
  'phone_numbers:view',
  'contacts:view',
  'calls:view',
  'plans:view',
  'memory:view',
];

export const ROLES = {
  owner: [ALL_PERMISSIONS],
  admin: PERMISSIONS,
  member: [
    ...VIEWER,
    'contacts:edit',
    'calls:edit',
    'memory:edit',
    'plans:control',
    'messages:send',
  ],
  viewer: VIEWER,
} as const satisfies Record<string, readonly Grant[]>;

export type Role = keyof typeof ROLES;

/** Who is asking, and what they may do. */
export interface Principal {
  organizationId: string;
  permissions: readonly string[];
  isSuperAdmin: boolean;
}

/** Super-admin reaches across organizations, so it is no part of `*`. */
export type Requirement = Permission | 'super_admin';

export function isAllowed(principal: Principal, requirement: Requirement): boolean {
  if (requirement === 'super_admin') return principal.isSuperAdmin;
  return missingPermissions(principal, [requirement]).length === 0;
}

export function missingPermissions(principal: Principal, wanted: readonly string[]): string[] {
  if (principal.permissions.includes(ALL_PERMISSIONS)) return [];
  return wanted.filter((permission) => !principal.permissions.includes(permission));
}
