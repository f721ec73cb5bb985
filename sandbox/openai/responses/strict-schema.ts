import { z } from 'zod';

const FORBIDDEN = [
  'allOf',
  'oneOf',
  'not',
  'if',
  'then',
  'else',
  'dependentRequired',
  'dependentSchemas',
  'patternProperties',
  'propertyNames',
  'prefixItems',
];
const FORMATS = [
  'date-time',
  'time',
  'date',
  'duration',
  'email',
  'hostname',
  'ipv4',
  'ipv6',
  'uuid',
];
const CEILINGS = { properties: 5000, 'enum values': 1000, characters: 120_000 };
const DEEPEST_NESTING = 10;

const children = z.record(z.string(), z.unknown()).default({});
const nodeSchema = z.looseObject({
  type: z.union([z.string(), z.array(z.string())]).optional(),
  properties: children,
  $defs: children,
  definitions: children,
  required: z.array(z.string()).default([]),
  anyOf: z.array(z.unknown()).default([]),
  enum: z.array(z.unknown()).default([]),
  format: z.string().optional(),
});

type Node = z.output<typeof nodeSchema>;

/** Why strict mode would refuse this JSON schema, or null. */
export function strictSchemaFault(root: Record<string, unknown>): string | null {
  if (root.type !== 'object' || root.anyOf)
    return `schema must be a JSON Schema of 'type: "object"'.`;
  const totals = { properties: 0, 'enum values': 0, characters: 0 };
  const queue: { schema: unknown; path: string[]; depth: number }[] = [
    { schema: root, path: [], depth: 0 },
  ];
  for (const { schema, path, depth } of queue) {
    const { data: node } = nodeSchema.safeParse(schema);
    const fault = node ? nodeFault(node, depth) : 'this is not a schema.';
    if (fault || !node) return `In context=(${path.map((key) => `'${key}'`).join(', ')}), ${fault}`;

    totals.properties += Object.keys(node.properties).length;
    totals['enum values'] += node.enum.length;
    totals.characters += [...Object.keys({ ...node.properties, ...node.$defs }), ...node.enum].join(
      '',
    ).length;
    for (const key of ['properties', '$defs', 'definitions', 'anyOf'] as const) {
      for (const [name, child] of Object.entries(node[key])) {
        queue.push({
          schema: child,
          path: [...path, key, name],
          depth: depth + Number(key === 'properties'),
        });
      }
    }
    if (node.items) queue.push({ schema: node.items, path: [...path, 'items'], depth });
  }
  for (const name of ['properties', 'enum values', 'characters'] as const) {
    if (totals[name] > CEILINGS[name]) return `at most ${CEILINGS[name]} ${name} are allowed.`;
  }
  return null;
}

function nodeFault(node: Node, depth: number): string | null {
  const types = [node.type ?? []].flat();
  const forbidden = FORBIDDEN.find((keyword) => keyword in node);
  if (forbidden) return `'${forbidden}' is not permitted.`;
  if (depth > DEEPEST_NESTING) return `at most ${DEEPEST_NESTING} levels of nesting are allowed.`;
  if (types.length + node.anyOf.length === 0 && !node.$ref) return "schema must have a 'type' key.";
  if (node.format && !FORMATS.includes(node.format))
    return `'${node.format}' is not a valid format.`;
  if (types.includes('array') && !node.items) return 'array schema missing items.';
  if (!types.includes('object')) return null;
  if (node.additionalProperties !== false) {
    return "'additionalProperties' is required to be supplied and to be false.";
  }
  const required = new Set(node.required);
  const missing = Object.keys(node.properties).find((name) => !required.has(name));
  return missing === undefined
    ? null
    : `'required' must include every key in properties. Missing '${missing}'.`;
}
