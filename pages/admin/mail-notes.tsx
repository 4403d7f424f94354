import type { VNode } from 'preact';
import { isLimited } from '../../domain/callers/permissions.js';
import { TROUBLES } from '../../domain/messages/outcome.js';
import type { MailStatus } from '../../ledger/health/mail-status.js';
import { usePage } from '../frame/context.js';
import { Note } from '../parts/blocks.js';
import { counted } from '../parts/values.js';

export function MailNotes({ status: { trouble, held, failed } }: { status: MailStatus }): VNode {
  const { caller } = usePage();
  return (
    <>
      {trouble && (
        <Note tone="bad">
          <strong>Mail is not going out.</strong> {TROUBLES[trouble.kind]} Messages are kept, and go
          once it is mended. It said: {trouble.error}
        </Note>
      )}
      {held && <Note tone="warn">{held} The rest follows as the limit allows.</Note>}
      {failed > 0 && !isLimited(caller) && (
        <Note tone="warn">
          <a href="/admin/mailbox?state=failed">{counted(failed, 'message')} failed</a> in the past
          week.
        </Note>
      )}
    </>
  );
}

export function NoMail(): VNode {
  return (
    <Note tone="info">Mail is not set up, so letters are kept in the mailbox and not sent.</Note>
  );
}
