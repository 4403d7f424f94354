import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import { checkConfig } from '../../../domain/config-file/config-file.js';
import type { Config, Template } from '../../../domain/config/config.js';
import { fieldsOf } from '../../../domain/config/field.js';
import { DEFAULT_TEMPLATES } from '../../../domain/messages/default-templates.js';
import { render, templateNamed, type Letter } from '../../../domain/messages/render.js';
import { SAMPLE_SECRETS, sampleVariables } from '../../../domain/messages/sample-variables.js';
import { asLabel, codeFor } from '../../../domain/words.js';
import { mayEverywhere } from '../../frame/context.js';
import { codeParams, setting, ticked } from '../../frame/inputs.js';
import { action, page, type Page, type Visit } from '../../frame/page.js';
import { Badge, Card, Fold, Table } from '../../parts/blocks.js';
import { Button, Field, Form } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { sendLetter } from '../mailbox.js';
import { editConfig, EDITING, LOOKING, withEntry, withoutEntry } from './edit-config.js';

const looking = { ...LOOKING, about: aboutWhatIsVisible };
const isBuiltIn = (code: string): boolean => DEFAULT_TEMPLATES.some((each) => each.code === code);

function sample(config: Config, template: Template): Letter {
  const { name } = config.organisation;
  return render(
    template,
    { ...sampleVariables(fieldsOf(config)), organisation: { name } },
    SAMPLE_SECRETS,
  );
}

const wording = z.object({ subject: setting, text: setting, html: setting, preview: ticked });

function draw(
  { reading: { config }, params, caller }: Visit & { params: { code: string } },
  draft?: Letter,
): VNode {
  const template = templateNamed(config, params.code);
  const path = `/admin/templates/${template.code}`;
  const edits = mayEverywhere(caller, 'config:write');
  const letter = draft ?? sample(config, template);
  return (
    <Console
      title={asLabel(template.code)}
      actions={
        edits &&
        config.templates.includes(template) && (
          <Button action={`${path}/reset`}>
            {isBuiltIn(template.code) ? 'Go back to the usual wording' : 'Delete'}
          </Button>
        )
      }
    >
      <div class="columns">
        <Card title="Wording">
          <Form action={path}>
            <Field name="subject" label="Subject" value={template.subject} required />
            <Field
              name="text"
              label="Text"
              rows={14}
              value={template.text}
              required
              hint="You can use {{ recipient.name }}, {{ plan.name }}, {{ plan.price }}, {{ term.lastDay }} and {{ links.renew }}. A link on a line of its own becomes a button."
            />
            <Fold title="Your own HTML" open={!!template.html}>
              <Field
                name="html"
                label="HTML"
                rows={8}
                value={template.html}
                hint="Leave blank to have it made from the text."
              />
            </Fold>
            {edits && (
              <div class="row">
                <button class="plain" name="preview" value="yes">
                  Preview
                </button>
                <button>Save the wording</button>
              </div>
            )}
          </Form>
        </Card>
        <Card
          title={draft ? 'Preview, not saved yet' : 'Preview'}
          aside={<small>With sample values</small>}
        >
          <p>
            <strong>{letter.subject}</strong>
          </p>
          {draft ? (
            <p class="typed">{draft.text}</p>
          ) : (
            <iframe title="The letter" sandbox="" src={`${path}/letter`} />
          )}
        </Card>
      </div>
    </Console>
  );
}

const list = page({ path: '/admin/templates', ...looking }, ({ reading: { config }, caller }) => (
  <Console title="Templates" lead="The wording of each letter.">
    <Card>
      <Table
        rows={[...new Set([...DEFAULT_TEMPLATES, ...config.templates].map(({ code }) => code))].map(
          (code) => templateNamed(config, code),
        )}
        empty=""
        columns={{
          Template: ({ code }) => <a href={`/admin/templates/${code}`}>{asLabel(code)}</a>,
          Subject: (template) => sample(config, template).subject,
          '>Wording': (template) =>
            config.templates.includes(template) ? (
              <Badge tone="info">Your own</Badge>
            ) : (
              <Badge tone="quiet">Usual</Badge>
            ),
        }}
      />
      {mayEverywhere(caller, 'config:write') && (
        <Fold title="Add a template for a reminder of your own" action="/admin/templates">
          <Form action="/admin/templates" submit="Add the template">
            <Field name="name" label="Name" required />
          </Form>
        </Fold>
      )}
    </Card>
  </Console>
));

const one = page({ path: '/admin/templates/:code', ...looking, params: codeParams }, (visit) =>
  draw(visit),
);

export const templatePages: Page[] = [
  list,
  action(
    { path: list.path, ...EDITING, body: z.object({ name: setting }), on: list },
    async (visit) => {
      const code = codeFor(visit.body.name ?? '', [
        ...DEFAULT_TEMPLATES,
        ...visit.reading.config.templates,
      ]);
      await editConfig(visit, (config) => ({
        templates: withEntry(config.templates, { ...templateNamed(config, 'renew-now'), code }),
      }));
      return { to: `/admin/templates/${code}` };
    },
  ),
  one,
  action(
    { path: one.path, ...EDITING, params: codeParams, body: wording, on: one },
    async (visit) => {
      const { config } = visit.reading;
      const { code } = templateNamed(config, visit.params.code);
      const { preview, ...parts } = visit.body;
      const typed = { code, ...parts };
      if (preview)
        return draw(
          visit,
          sample(
            config,
            templateNamed(
              checkConfig({ ...config, templates: withEntry(config.templates, typed) }),
              code,
            ),
          ),
        );
      await editConfig(visit, ({ templates }) => ({ templates: withEntry(templates, typed) }));
      return { to: `/admin/templates/${code}`, notice: 'The wording was saved.' };
    },
  ),
  action(
    { path: '/admin/templates/:code/reset', ...EDITING, params: codeParams, on: one },
    async (visit) => {
      await editConfig(visit, ({ templates }) => ({
        templates: withoutEntry(templates, visit.params.code),
      }));
      return { to: list.path, notice: 'Your wording was removed.' };
    },
  ),
  page(
    { path: '/admin/templates/:code/letter', ...looking, params: codeParams },
    ({ reading: { config }, params, response }) =>
      sendLetter(response, sample(config, templateNamed(config, params.code)).html),
  ),
];
