import type { VNode } from 'preact';
import { Note } from '../../parts/blocks.js';

export interface Refused {
  id: string;
  name?: string;
  why: string;
}

export function LeftOut({ title, rows }: { title: string; rows: Refused[] }): VNode | null {
  if (rows.length === 0) return null;
  return (
    <Note tone="warn">
      <strong>{title}</strong>
      <ul>
        {[...new Set(rows.map(({ why }) => why))].map((why) => (
          <li>
            {rows
              .filter((row) => row.why === why)
              .map(({ id, name }, at) => (
                <>
                  {at > 0 && '; '}
                  <a href={`/admin/members/${id}`}>{name}</a>
                </>
              ))}
            : {why}
          </li>
        ))}
      </ul>
    </Note>
  );
}
