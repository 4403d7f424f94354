import type { VNode } from 'preact';
import { z } from 'zod';
import type { Organisation } from '../../../domain/config/config.js';
import { USUAL_COLOUR } from '../../../domain/config/look.js';
import { storeLogo } from '../../../ledger/config/logos.js';
import { usePage } from '../../frame/context.js';
import { setting } from '../../frame/inputs.js';
import { action, type Page, type Redirect, type Visit } from '../../frame/page.js';
import type { Upload } from '../../frame/upload.js';
import { Card } from '../../parts/blocks.js';
import { Button, Field, Form } from '../../parts/form.js';
import { editConfig, EDITING } from './edit-config.js';

export function LookCard(): VNode {
  const { colour = USUAL_COLOUR, logo } = usePage().config.organisation;
  return (
    <Card
      title="Logo and colour"
      aside={logo && <Button action="/admin/club/logo/remove">Remove the logo</Button>}
    >
      <p class="soft">They show on the members' pages, letters, cards and receipts.</p>
      <div class="columns even">
        <Form action="/admin/club/logo" submit="Use this logo" look="plain" upload>
          <Field name="file" label="Logo" type="file" hint="PNG or JPEG, up to 500 KB." required />
        </Form>
        <Form action="/admin/club/colour" submit="Use this colour" look="plain">
          <Field
            name="colour"
            label="Colour"
            type="color"
            value={colour}
            hint="A light one is darkened, so that text stays readable."
          />
        </Form>
      </div>
    </Card>
  );
}

export function lookActions(on: Page): Page[] {
  const save = async (visit: Visit, edit: Partial<Organisation>): Promise<Redirect> => {
    await editConfig(visit, ({ organisation }) => ({ organisation: { ...organisation, ...edit } }));
    return { to: on.path, notice: 'Saved.' };
  };
  return [
    action(
      { path: '/admin/club/colour', ...EDITING, body: z.object({ colour: setting }), on },
      (visit) => save(visit, visit.body),
    ),
    action(
      {
        path: '/admin/club/logo',
        ...EDITING,
        body: z.object({ file: z.custom<Upload>() }),
        upload: true,
        on,
      },
      async (visit) =>
        save(visit, { logo: await storeLogo(visit.reading, visit.body.file.content) }),
    ),
    action({ path: '/admin/club/logo/remove', ...EDITING, on }, (visit) =>
      save(visit, { logo: undefined }),
    ),
  ];
}
