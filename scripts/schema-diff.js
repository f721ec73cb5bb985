import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';

// The package's own entry imports the wasm file as a module, which needs a bundler.
const entry = createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm');
const { instance } = await WebAssembly.instantiate(
  readFileSync(join(dirname(entry), 'schema_engine_bg.wasm')),
  { './schema_engine_bg.js': bindings },
);
globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: (message) => console.error(message) };
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

// The engine reads Postgres's catalogue, whose "char" and name types the adapter does not know.
const [CHAR, NAME, TEXT, NAME_ARRAY, TEXT_ARRAY] = [18, 19, 25, 1003, 1009];
const READ_AS = { [CHAR]: TEXT, [NAME]: TEXT, [NAME_ARRAY]: TEXT_ARRAY };

function catalogueAdapter(pool) {
  const charColumns = new Set();
  pool.on('connect', ({ connection }) =>
    connection.prependListener('rowDescription', ({ fields }) => {
      for (const field of fields) {
        if (field.dataTypeID === CHAR) charColumns.add(field.name);
        else charColumns.delete(field.name);
        field.dataTypeID = READ_AS[field.dataTypeID] ?? field.dataTypeID;
      }
    }),
  );
  const factory = new PrismaPg(pool);
  const connect = factory.connect.bind(factory);
  factory.connect = async () => {
    const adapter = await connect();
    const queryRaw = adapter.queryRaw.bind(adapter);
    adapter.queryRaw = async (query) => {
      const result = await queryRaw(query);
      result.columnNames.forEach((name, index) => {
        if (charColumns.has(name)) result.columnTypes[index] = ColumnTypeEnum.Character;
      });
      return result;
    };
    return adapter;
  };
  return bindMigrationAwareSqlAdapterFactory(factory);
}

/** The SQL that takes the database to the Prisma schema; empty when they agree. */
export async function diffSchema(databaseUrl, schema) {
  const pool = new pg.Pool({ connectionString: databaseUrl, max: 1 });
  try {
    const engine = await bindings.SchemaEngine.new(
      { datamodels: [['schema.prisma', schema]] },
      () => undefined,
      catalogueAdapter(pool),
    );
    const files = [{ path: 'schema.prisma', content: schema }];
    const { exitCode, stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: '.' },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? '' : stdout;
  } finally {
    await pool.end();
  }
}
