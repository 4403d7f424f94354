interface Table<Row> {
  create(args: { data: Row; select: { id: true } }): PromiseLike<unknown>;
  createMany(args: { data: Row[] }): PromiseLike<unknown>;
}

/** Prisma compiles `createMany` anew at each call, which takes longer than storing one row. */
export async function insert<Row>(table: Table<NoInfer<Row>>, rows: Row[]): Promise<void> {
  const [first] = rows;
  if (rows.length > 1) await table.createMany({ data: rows });
  else if (first) await table.create({ data: first, select: { id: true } });
}
