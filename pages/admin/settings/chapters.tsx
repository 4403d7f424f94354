import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import { mayEverywhere } from '../../frame/context.js';
import { setting } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Card, Fold, Table } from '../../parts/blocks.js';
import { Button, choices, Field, Fields, Form } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { editConfig, EDITING, LOOKING, withEntry, withoutEntry } from './edit-config.js';
import { CodeField, codeOfNew, MoveUp, moveUpAction } from './entries.js';

const path = '/admin/chapters';

const list = page(
  { path, ...LOOKING, about: aboutWhatIsVisible },
  ({ reading: { config }, caller }) => {
    const edits = mayEverywhere(caller, 'config:write');
    return (
      <Console
        title="Chapters"
        lead="Regions, branches or sections, each with its own members and staff."
      >
        <Card>
          <Table
            rows={config.chapters}
            empty="No chapters. Most clubs need none."
            columns={{
              Chapter: ({ code, name }) => <a href={`/admin/members?chapter=${code}`}>{name}</a>,
              Code: ({ code }) => <code>{code}</code>,
              '>':
                edits &&
                (({ code }) => (
                  <div class="row">
                    {code !== config.chapters[0]?.code && <MoveUp list={path} code={code} />}
                    <Button action={`${path}/remove`} hidden={{ code }}>
                      Remove
                    </Button>
                  </div>
                )),
            }}
          />
          {edits && (
            <Fold title="Add or rename a chapter" action={path} open={config.chapters.length === 0}>
              <Form action={path} submit="Save the chapter">
                <Fields>
                  <Field
                    name="code"
                    label="Chapter"
                    options={choices(config.chapters, 'A new one')}
                  />
                  <Field name="name" label="Name" required />
                  <CodeField />
                </Fields>
              </Form>
            </Fold>
          )}
        </Card>
      </Console>
    );
  },
);

export const chapterPages: Page[] = [
  list,
  moveUpAction('chapters', list),
  action(
    {
      path,
      ...EDITING,
      body: z.object({ code: setting, newCode: setting, name: setting }),
      on: list,
    },
    async (visit) => {
      const { code, newCode, name } = visit.body;
      await editConfig(visit, ({ chapters }) => ({
        chapters: withEntry(chapters, { code: code ?? codeOfNew(newCode, name, chapters), name }),
      }));
      return { to: path, notice: 'The chapter was saved.' };
    },
  ),
  action(
    { path: `${path}/remove`, ...EDITING, body: z.object({ code: setting }), on: list },
    async (visit) => {
      await editConfig(visit, ({ chapters }) => ({
        chapters: withoutEntry(chapters, visit.body.code),
      }));
      return { to: path, notice: 'The chapter was removed.' };
    },
  ),
];
